package sndlib

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"example.com/brownfield/network"
	"example.com/brownfield/network/formats/internal/limit"
	"example.com/brownfield/network/formats/internal/source"
	"example.com/brownfield/network/formats/internal/xmlscan"
)

var solutionStart = regexp.MustCompile(`(?m)^\s*(\?SNDlib.*type:\s*solution|LINK-CONFIGURATIONS\s*\(|ROUTINGS(\s+\S+)?\s*\()`)

// IsSolution reports whether a text is one of SNDlib's solutions.
func IsSolution(t *source.Text) bool {
	head := bytes.TrimSpace(t.Head())
	if !bytes.HasPrefix(head, []byte("<")) {
		return solutionStart.Match(head)
	}
	root := xmlscan.Root(t.Buffered())
	return root != nil && root.Name == "solution"
}

// ReadSolution reads a solution, native or XML. It states no cost.
func (p Problem) ReadSolution(t *source.Text) (*network.Solution, error) {
	b, err := p.read(t)
	if err != nil {
		return nil, err
	}
	return b.finish()
}

// ReadRoutes reads only a solution's single paths, which may have carried less traffic than there is now.
func (p Problem) ReadRoutes(t *source.Text) (*network.Solution, error) {
	p.Instance = new(*p.Instance)
	p.Demands = slices.Clone(p.Demands)
	for k := range p.Demands {
		p.Demands[k].Bandwidth = 0
	}
	b, err := p.read(t)
	if err != nil {
		return nil, err
	}
	routes, err := b.singlePaths(normalState, b.working)
	return &network.Solution{Routes: routes}, err
}

func (p Problem) read(t *source.Text) (*solutionBuilder, error) {
	if p.Problem != network.VPR {
		return nil, errors.New("an SNDlib solution is a routing, but the instance is not a routing problem")
	}
	b := newSolutionBuilder(p)
	read := b.readNative
	if bytes.HasPrefix(bytes.TrimSpace(t.Head()), []byte("<")) {
		read = b.readXML
	}
	return b, read(t)
}

// readNative goes by parentheses alone, so that a record may take any number of lines.
func (b *solutionBuilder) readNative(t *source.Text) error {
	var lists [][]string // for each open parenthesis, the words before it
	var words []string   // since the last parenthesis
	err := t.Lines(func(line []byte) (err error) {
		for _, word := range appendWords(nil, string(content(line))) {
			switch {
			case word == "(":
				lists = append(lists, words)
				words, err = nil, checkOpening(lists)
			case word == ")" && len(lists) > 0:
				err = b.closeList(lists, words)
				words, lists = nil, lists[:len(lists)-1]
			case word == ")":
				err = errors.New("a ) closes nothing")
			case len(words) == limit.Nodes:
				err = limit.Exceeded("words in a list", limit.Nodes)
			default:
				words = append(words, word)
			}
			if err != nil {
				return err
			}
		}
		return nil
	})
	if err == nil && len(lists)+len(words) > 0 {
		err = errors.New("the file ends inside a section: a ) is missing")
	}
	return err
}

const (
	configurationsSection = "LINK-CONFIGURATIONS"
	routingsSection       = "ROUTINGS"
	solutionSyntax        = "want LINK-CONFIGURATIONS ( link ( capacity count … ) … ) or ROUTINGS STATE ( demand ( flow ( link … ) … ) … )"
)

// recordDepth returns how many lists enclose the innermost words of a section, or 0 if it is none.
func recordDepth(section []string) int {
	switch {
	case len(section) == 1 && section[0] == configurationsSection:
		return 2
	case (len(section) == 1 || len(section) == 2) && section[0] == routingsSection:
		return 3
	}
	return 0
}

func checkOpening(lists [][]string) error {
	last := lists[len(lists)-1]
	if len(lists) > recordDepth(lists[0]) || len(lists) > 1 && len(last) != 1 {
		return fmt.Errorf("%s, found %.40q", solutionSyntax, strings.Join(last, " ")+" (")
	}
	return nil
}

func (b *solutionBuilder) closeList(lists [][]string, words []string) error {
	section := lists[0]
	switch complete := len(lists) == recordDepth(section); {
	case !complete && len(words) > 0:
		return fmt.Errorf("%s, found %.40q", solutionSyntax, words[0])
	case !complete:
		return nil
	case section[0] == configurationsSection:
		return b.configure(lists[1][0], words)
	case len(section) == 1:
		return b.route(normalState, lists[1][0], lists[2][0], words)
	}
	return b.route(section[1], lists[1][0], lists[2][0], words)
}

func (b *solutionBuilder) readXML(t *source.Text) error {
	return xmlscan.Document(t.Buffered(), func(s *xmlscan.Scanner, _ *xmlscan.Element) error {
		return s.Children(func(section *xmlscan.Element) error {
			return s.Children(func(e *xmlscan.Element) error {
				if err := s.Fill(e); err != nil {
					return err
				}
				return b.element(cmp.Or(section.Attr("state"), normalState), e)
			})
		})
	})
}

func (b *solutionBuilder) element(state string, e *xmlscan.Element) error {
	if e.Name == "linkConfiguration" {
		var words []string
		for _, m := range e.All("installedModule") {
			words = append(words, m.Child("capacity").Value(), m.Child("installCount").Value())
		}
		return b.configure(e.Attr("linkId"), words)
	}
	for _, flow := range e.All("flowPath") {
		var links []string
		for _, link := range flow.Child("routingPath").All("linkId") {
			links = append(links, link.Value())
		}
		if err := b.route(state, e.Attr("demandId"), flow.Child("flowPathValue").Value(), links); err != nil {
			return err
		}
	}
	return nil
}
