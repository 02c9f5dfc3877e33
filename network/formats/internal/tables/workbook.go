package tables

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"example.com/brownfield/network"
	"example.com/brownfield/network/formats/internal/column"
	"example.com/brownfield/network/formats/internal/draft"
	"example.com/brownfield/network/formats/internal/limit"
	"example.com/brownfield/network/formats/internal/sheet"
	"example.com/brownfield/network/formats/internal/source"
	"example.com/brownfield/network/formats/internal/tables/internal/xlsx"
)

// What the name of a sheet, or the title of a matrix, says that it holds.
var (
	linksName     = regexp.MustCompile(`(?i)link|circuit|edge|topolog|network|span|trunk`)
	demandsName   = regexp.MustCompile(`(?i)demand|traffic|forecast|verkehr|\btm\b`)
	otherQuantity = regexp.MustCompile(`(?i)\b(dist\w*|lengths?|km|miles?|entfernung\w*|latenc\w*|delays?|rtt|ms|costs?|prices?|tariffs?|kosten|` +
		`capacit\w*|hops?|metrics?|weights?|adjacen\w*|utili[sz]ation)\b`)
)

// workbook chooses among the sheets of a workbook.
type workbook struct {
	unread []*sample
	chosen bool // the option names the sheets, so their names do not matter
}

// ReadXLSX reads a workbook's sheet of links, and those of its demands, nodes, modules and risk groups.
func ReadXLSX(d *draft.Draft, content *source.Text) error {
	b, err := openWorkbook(content, d.Settings.Sheets)
	if err != nil {
		return err
	}
	if found, err := b.readSheetFor(d); !found {
		return cmp.Or(err, b.damage(), noHeader(d.Role))
	} else if d.Role != draft.ForNetwork || len(d.In.Links) == 0 {
		return nil
	}
	return b.readBeside(d)
}

func openWorkbook(content *source.Text, wanted []string) (*workbook, error) {
	const mostSheets = 1000 // each is sampled
	sheets, err := xlsx.Open(content)
	b, names := &workbook{chosen: wanted != nil}, []string{}
	for _, s := range sheets {
		names = append(names, s.Name)
		isWanted := slices.ContainsFunc(wanted, func(name string) bool { return strings.EqualFold(strings.TrimSpace(name), s.Name) })
		if len(b.unread) == mostSheets {
			return nil, limit.Exceeded("sheets", mostSheets)
		} else if err == nil && (isWanted || !b.chosen && !s.Hidden) {
			b.unread = append(b.unread, sampleOf(s))
		}
	}
	if err == nil && b.chosen && len(b.unread) == 0 {
		err = fmt.Errorf("--sheets names none of this workbook's: %.40q", names)
	}
	return b, err
}

// damage returns the error that kept a sheet from being looked at.
func (b *workbook) damage() error {
	for _, s := range b.unread {
		if s.err != nil {
			return fmt.Errorf("sheet %.80q, %w", s.sheet.Name, s.err)
		}
	}
	return nil
}

// readBeside reads the sheets that add to a network, unless the options give the same.
func (b *workbook) readBeside(d *draft.Draft) error {
	s := d.Settings
	if s.Nodes == "" {
		nodes := d.Beside(draft.ForNodes)
		if _, err := b.readSheetFor(nodes); err != nil { // whatever needs the coordinates says that they are missing
			d.Warn("no coordinates were read: %v", err)
		} else if len(nodes.In.Nodes) > 0 {
			d.Places = nodes
		}
	}
	if s.Modules == draft.Own || s.Modules == "" && s.Model != nil {
		modules := d.Beside(draft.ForModules)
		if _, err := b.readSheetFor(modules); err != nil {
			return err
		}
		d.Catalogue = modules.Catalogue
	}
	if s.RiskGroups == "" && *cmp.Or(s.Failures, &d.In.Failures)&network.FailGroups != 0 {
		groups := d.Beside(draft.ForGroups)
		if _, err := b.readSheetFor(groups); err != nil {
			return err
		}
		d.Groups = groups.Groups
	}
	if d.WantsDemands() && d.In.Problem == network.VPR {
		demands := d.Beside(draft.ForDemands)
		found, err := b.readSheetFor(demands)
		if found {
			err = d.TakeDemands(demands)
		} else if err == nil {
			err = b.damage()
		}
		if err != nil {
			return err
		}
	}
	if err := b.damage(); err != nil {
		d.Warn("%v", err)
	}
	var unused []string
	for _, sample := range b.unread {
		if len(sample.rows) > 0 || sample.err != nil {
			d.Explain("sheet %.80q: not used", sample.sheet.Name)
			unused = append(unused, sample.sheet.Name)
		}
	}
	if len(unused) > 0 {
		d.Warn("sheets that were not used: %.40q; --sheets NAME,NAME chooses them, --modules own reads one of modules, and --fail groups one of risk groups", unused)
	}
	return nil
}

// readSheetFor reads the one sheet that a draft's role asks for, if there is one.
func (b *workbook) readSheetFor(d *draft.Draft) (found bool, err error) {
	var best []*header
	bestFit := unfit
	for _, s := range b.unread {
		t, fit := b.consider(d, s)
		if fit > bestFit {
			best, bestFit = nil, fit
		}
		if fit == bestFit && fit != unfit {
			best = append(best, t)
		}
	}
	if len(best) == 0 {
		return false, nil
	}
	t := best[0]
	if len(best) > 1 {
		return false, fmt.Errorf("the sheets %.80q and %.80q hold the same kind of table: name the sheets to read with --sheets, or hide one", t.sheet.Name, best[1].sheet.Name)
	}
	if t.kind == column.Matrix && bestFit == possible && !b.chosen {
		d.Warn("sheet %.80q: the matrix was read as traffic; if it is something else, choose the sheets with --sheets", t.sheet.Name)
	}
	b.unread = slices.DeleteFunc(b.unread, func(s *sample) bool { return s.sheet == t.sheet })
	if err := readTable(d, t); err != nil {
		return false, fmt.Errorf("sheet %.80q, %w", t.sheet.Name, err)
	}
	return true, nil
}

// fit says how sure it is that a sheet holds what is looked for.
type fit int

const (
	unfit      fit = iota
	lastResort     // its columns or its name point elsewhere
	possible
	named // and its name says so too
)

func (b *workbook) consider(d *draft.Draft, s *sample) (*header, fit) {
	h := newFinder(d, s).find(d.Role)
	name := strings.ReplaceAll(s.sheet.Name, "_", " ")
	switch {
	case h == nil:
		return h, unfit
	case d.Role == draft.ForNetwork:
		return h, fitForLinks(h, name)
	case d.Role == draft.ForDemands:
		return h, b.fitForDemands(d, h, name)
	case d.Role == draft.ForNodes && (h.find(draft.ForNetwork) != nil || !slices.ContainsFunc(s.rows, h.namesNode)):
		return h, unfit
	}
	return h, possible
}

func (f finder) namesNode(r row) bool {
	return slices.ContainsFunc(r.cells, func(c sheet.Cell) bool { return f.knows(c.Text) })
}

func fitForLinks(h *header, name string) fit {
	saysDemands := demandsName.MatchString(name)
	saysLinks := linksName.MatchString(name) && !saysDemands
	kind := h.kind
	if kind == column.Demands {
		h.kind = h.linkKind(true)
	}
	switch {
	case kind == column.Matrix, kind == column.Demands && !saysLinks && (saysDemands || !pricesLinks(h.settings)):
		return unfit
	case h.isPriced():
		return named
	case h.Rank(column.Groups, "group") == column.Documented && len(h.Columns) <= 4:
		return lastResort
	case kind == column.Demands && !saysLinks, saysDemands || otherQuantity.MatchString(name) && !saysLinks:
		return lastResort
	case saysLinks:
		return named
	}
	return possible
}

func (b *workbook) fitForDemands(d *draft.Draft, h *header, name string) fit {
	other, vague := otherQuantity.FindString(h.title()), !h.has(column.Demands, "bandwidth")
	switch {
	case h.kind&column.AnyLink != 0 || h.kind == column.Demands && h.isPriced() && vague:
		return unfit
	case demandsName.MatchString(name):
		return named
	case other != "" && !b.chosen && (vague || h.kind == column.Matrix) && !demandsName.MatchString(h.title()):
		d.Warn("sheet %.80q: it was not read as traffic, since it says %q", h.sheet.Name, other)
		return unfit
	case h.kind == column.Demands && (vague || h.isPriced()) || linksName.MatchString(name):
		return lastResort
	}
	return possible
}
