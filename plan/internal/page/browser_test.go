package page_test

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"strings"
	"testing"
	"time"

	"github.com/chromedp/cdproto/emulation"
	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"example.com/brownfield/internal/testkit"
)

// browser is a tab of Chromium that a test works as a reader would.
type browser struct {
	t   testing.TB
	ctx context.Context
}

func openBrowser(t testing.TB) browser {
	if testing.Short() {
		t.Skip("starts a browser")
	}
	testkit.NeedProgram(t, "chromium")
	options := append(chromedp.DefaultExecAllocatorOptions[:],
		chromedp.ExecPath(testkit.Must(exec.LookPath("chromium"))(t)),
		chromedp.DisableGPU,
		chromedp.Flag("disable-quic", true),
		chromedp.Flag("disable-component-update", true),
		chromedp.Flag("no-sandbox", os.Geteuid() == 0)) // Chromium has no sandbox for root
	ctx, cancel := context.WithTimeout(context.Background(), 3*time.Minute)
	t.Cleanup(cancel)
	ctx, cancel = chromedp.NewExecAllocator(ctx, options...)
	t.Cleanup(cancel)
	ctx, cancel = chromedp.NewContext(ctx)
	t.Cleanup(cancel)
	return browser{t, ctx}
}

func (b browser) do(steps ...chromedp.Action[chromedp.Void]) {
	b.t.Helper()
	if err := chromedp.Do(b.ctx, steps...); err != nil {
		b.t.Fatal(err)
	}
}

func evaluate[T any](b browser, format string, args ...any) T {
	b.t.Helper()
	return testkit.Must(chromedp.Run(b.ctx, chromedp.Evaluate[T](fmt.Sprintf(format, args...))))(b.t)
}

// click presses the mouse on the first element that matches and has the words.
func (b browser) click(selector, words string) {
	b.t.Helper()
	at := evaluate[[2]float64](b, `{
		const found = [...document.querySelectorAll(%q)].find((e) => e.textContent.includes(%q));
		found.scrollIntoView({block: "center"});
		const box = found.getBoundingClientRect();
		[box.x + box.width / 2, box.y + box.height / 2] }`, selector, words)
	b.do(chromedp.MouseClickXY(at[0], at[1]))
}

// shows reads what is visible in an element.
func (b browser) shows(selector string, wanted ...string) {
	b.t.Helper()
	text := strings.Join(strings.Fields(evaluate[string](b, `document.querySelector(%q).innerText`, selector)), " ")
	for _, want := range wanted {
		if !strings.Contains(text, want) {
			b.t.Errorf("%s lacks %q: %s", selector, want, text)
		}
	}
}

// sees counts the visible elements that match.
func (b browser) sees(want int, selector string) {
	b.t.Helper()
	if got := evaluate[int](b, `[...document.querySelectorAll(%q)].filter((e) => e.checkVisibility()).length`, selector); got != want {
		b.t.Errorf("%d of %s are visible, want %d", got, selector, want)
	}
}

func (b browser) viewBox() string {
	return evaluate[string](b, `document.querySelector("#map").getAttribute("viewBox")`)
}

func TestThePageInABrowser(t *testing.T) {
	b, page := openBrowser(t), "file://"+save(t, protectedTriangle(t))
	b.do(chromedp.EmulateViewport(1280, 900), chromedp.Navigate(page))
	b.shows("header", "Cost over 2 years 50 EUR", "proven optimal", "Dedicated (1+1)", hostile)

	// Both years carry both demands on every link: 120, and then 240.
	b.click("#targets path", "A – B")
	b.shows("#panel", "It carries 240 Gbit/s, backups included", "It has only 200, so year 2 buys 1 × 100 Gbit/s", "A – B 160", "A – "+hostile+" 80")
	b.click("#states button", "Year 1")
	b.shows("#panel", "Working load 80 Gbit/s With backups 120 Gbit/s", "Utilization 60%")
	b.sees(2, "#halos .bought")

	b.click("#panel button", "A – B")
	b.shows("#panel", "ROUTE, 1 LINK A → B", "BACKUP, 2 LINKS A → "+hostile+" → B")
	b.sees(1, "#marks .route")
	b.sees(2, "#marks .backup")

	b.click("#failures td button", "A – B")
	b.shows("#panel", "If A – B is cut", "Traffic moved 80 Gbit/s", "Traffic lost none", "switches to its backup")
	b.sees(1, "#lines .failed")
	b.sees(2, "#halos .gains")
	b.click("#states button", "Today")
	b.shows("#panel", "Traffic moved 40 Gbit/s")

	b.click("#demands th button", "Traffic")
	b.click("#demands th button", "Traffic")
	b.shows("#demands tbody tr", hostile+" 20")
	b.click("#links input", "")
	b.do(chromedp.KeyEvent("img"))
	b.sees(2, "#links tbody tr")

	// By keyboard alone: from the filter past eight headings to the first row, and on the map.
	b.do(chromedp.KeyEvent(strings.Repeat(kb.Tab, 9) + kb.Enter))
	b.shows("#panel", "Cut this link")
	b.do(chromedp.KeyEvent(kb.Escape))
	b.shows("#panel", "Traffic 60 Gbit/s")
	whole := b.viewBox()
	b.do(chromedp.Focus("#map"), chromedp.KeyEvent("+"))
	zoomed := b.viewBox()
	b.do(chromedp.KeyEvent(kb.ArrowLeft))
	panned := b.viewBox()
	b.click("#zoom-all", "")
	if zoomed == whole || panned == zoomed || b.viewBox() != whole {
		t.Errorf("the view went from %s to %s, %s and %s", whole, zoomed, panned, b.viewBox())
	}
	b.sees(0, "img")

	b.do(chromedp.EmulateViewport(360, 740))
	if width := evaluate[int](b, "document.documentElement.scrollWidth"); width > 360 {
		t.Errorf("on a phone the page is %d pixels wide", width)
	}

	testkit.Must(chromedp.Call(b.ctx, emulation.SetEmulatedMedia, emulation.SetEmulatedMediaParams{Media: "print"}))(t)
	b.sees(0, "aside, input, #states")
	b.sees(2, "#map, #purchases")

	testkit.Must(chromedp.Call(b.ctx, emulation.SetEmulatedMedia, emulation.SetEmulatedMediaParams{Media: "screen"}))(t)
	b.checkPhoneMap(t)
	b.checkRouters(t)
	testkit.Must(chromedp.Call(b.ctx, emulation.SetScriptExecutionDisabled, emulation.SetScriptExecutionDisabledParams{Value: true}))(t)
	b.do(chromedp.Navigate(page))
	b.shows("body", "Cost over 2 years 50", "Spending by year", "module of 100 Gbit/s")
	b.sees(3, "#halos .bought")
	b.sees(0, "button, select")
}

// checkPhoneMap measures the words on a crowded map as the browser has drawn them.
func (b browser) checkPhoneMap(t *testing.T) {
	b.do(chromedp.EmulateViewport(390, 800), chromedp.Navigate("file://"+save(t, scattered(t))))
	faults := evaluate[[]string](b, `{
		const boxes = (selector) => [...document.querySelectorAll(selector)].map((e) => Object.assign(e.getBoundingClientRect(), {words: e.textContent}));
		const dots = boxes("#nodes path").map((r) => ({x: r.x + r.width / 2, y: r.y + r.height / 2, words: r.words}));
		const apart = (r, p) => Math.hypot(Math.max(0, r.left - p.x, p.x - r.right), Math.max(0, r.top - p.y, p.y - r.bottom));
		const shown = boxes("#names text").filter((r) => r.width > 0), figures = boxes("#tags text"), state = data.states.at(-1);
		const largest = state.capacity.map((c, i) => c - state.existing[i]).sort((a, b) => b - a).slice(0, figures.length).map((c) => "+" + amount(c));
		[
			...shown.filter((r) => dots.toSorted((p, q) => apart(r, p) - apart(r, q))[0].words !== r.words).map((r) => r.words + " is nearer to another node"),
			...boxes("#tags rect").filter((r) => dots.some((p) => apart(r, p) === 0)).map(() => "a tag covers a node"),
			...(String(largest) === String(figures.map((r) => r.words)) ? [] : ["the tags are not the largest purchases"]),
			...(shown.length < 6 || figures.length < 4 ? [shown.length + " names and " + figures.length + " tags"] : []),
		] }`)
	if len(faults) > 0 {
		t.Error(faults)
	}
}
