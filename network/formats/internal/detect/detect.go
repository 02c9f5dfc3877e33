// Package detect tells a file's format from its content, and names the formats that are not read.
package detect

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"regexp"
	"strings"

	"example.com/brownfield/network/formats/internal/jsonscan"
	"example.com/brownfield/network/formats/internal/source"
	"example.com/brownfield/network/formats/internal/xmlscan"
)

const comments = `(?:\s|#.*\n)*`

// Each pattern is anchored at the start, so that no name or remark further on decides.
var (
	sndlibStart   = regexp.MustCompile(`^` + comments + `(?:\?SNDlib|(?:META|NODES|LINKS|DEMANDS)[ \t]*\([ \t]*(?:[)#\r\n]|$))`)
	dowStart      = regexp.MustCompile(`(?i)^(?:MULTIGEN\.DAT|(?:\d+[ \t]+){2}\d+\s*\n\s*(?:[\d.]+[ \t]+){6}\d+\s*\n)`)
	repetitaStart = regexp.MustCompile(`^(?:NODES|DEMANDS)[ \t]+\S+\s*\n\s*label[ \t]+(?:x|src)[ \t]`)
	gmlStart      = regexp.MustCompile(`(?i)^` + comments + `(?:\w+(?:\s*"[^"]*"|\s+[\w.+-]+\s|\s*\[[^\]]*\])` + comments + `)*graph\s*\[`)
	jsonStart     = regexp.MustCompile(`^(?://.*\s*)*(\{|\[\s*[\[{])`)
	xmlStart      = regexp.MustCompile(`^<(?:[?!]|[\w:]+(?:\s+[\w:]+\s*=|\s*/?>\s*(?:<|$)))`)
)

// Format returns the name of a text's format, or an error that says what else it is.
func Format(t *source.Text) (string, error) {
	head := bytes.TrimSpace(t.Head())
	switch {
	case t.IsZip():
		return "xlsx", nil
	case jsonStart.Match(head):
		return jsonFormat(t, head)
	case xmlStart.Match(head):
		return xmlFormat(t, head)
	}
	if err := firstMatch(foreignTexts, head); err != nil {
		return "", err
	}
	switch {
	case sndlibStart.Match(head):
		return "sndlib", nil
	case dowStart.Match(head):
		return "dow", nil
	case repetitaStart.Match(head):
		return "repetita", nil
	case gmlStart.Match(head):
		return "gml", nil
	}
	return "csv", nil
}

// Resemblance names the format that a text looks like, once it has turned out to be no table. It may return nil.
func Resemblance(t *source.Text) error { return firstMatch(resemblances, t.Head()) }

func xmlFormat(t *source.Text, head []byte) (string, error) {
	root := xmlscan.Root(t.Buffered())
	if root == nil {
		return "sndlib-xml", firstMatch([]signature{sign(`(?i)^<!doctype html`, errHTML)}, head) // otherwise its reader reports the syntax error
	}
	name := strings.ToLower(root.Name)
	switch {
	case name == "graphml":
		return "graphml", nil
	case name == "network" && net2Plan.Match(head):
		return "", errNet2Plan
	}
	return "sndlib-xml", foreignRoots[name]
}

// jsonFormat goes by the first key of the top level that only one format has.
func jsonFormat(t *source.Text, head []byte) (format string, foreign error) {
	if head[0] == '[' {
		return "", firstMatch(foreignLists, head)
	}
	format = "json"
	s := jsonscan.NewLenient(t)
	_ = s.Object(func(key string) error { // the chosen reader reports any error
		switch key {
		case "problem", "demands":
			format = "json"
			return io.EOF
		case "directed", "multigraph", "graph":
			format = "nodelink"
		case "edges":
			format = "nodelink"
			return io.EOF
		case "nodes":
			if _, err := s.ReadToken(); err == nil && s.PeekKind() == '{' || nodeLinkEnd.Match(head) {
				format = "nodelink"
			}
			return io.EOF
		}
		foreign = foreignKeys[key]
		if key == "elements" && bytes.Contains(head, []byte(`"uid"`)) {
			foreign = errGNPy
		}
		return cmp.Or(foreign, s.Skip())
	})
	return format, foreign
}

var nodeLinkEnd = regexp.MustCompile(`"source"\s*:[^}]*"target"\s*:`)

func notRead(format, conversion string) error {
	return fmt.Errorf("this is %s, which is not read: %s", format, conversion)
}

// viaNetworkX is the conversion for a format that NetworkX can load.
func viaNetworkX(load string) string {
	return fmt.Sprintf("convert it to GraphML, as in Python with networkx.write_graphml(networkx.%s, \"net.graphml\")", load)
}

const asTables = "write its links as CSV with the columns from,to,existing, and its demands as from,to,bandwidth"

var (
	errNet2Plan  = notRead("a Net2Plan design", "export its tables of links and of demands to Excel, or "+asTables)
	errCytoscape = notRead("Cytoscape JSON", "export the network from Cytoscape as GraphML, or "+viaNetworkX("cytoscape_graph(json.load(open(FILE)))"))
	errGNPy      = notRead("a GNPy topology", asTables)
	errGeoJSON   = notRead("GeoJSON", asTables+"; --nodes takes name,longitude,latitude")
	errSolution  = errors.New("this is a solution, not a network: give it to verify, after the network")
	errModel     = errors.New("this is an SNDlib model, not a network: give it to --model, beside a network")
	errHTML      = notRead("an HTML page", "if it was downloaded, fetch the raw file instead; copy a table in it into a workbook")

	net2Plan = regexp.MustCompile(`<(layer|layerCouplingDemand|physicalTopology|planningDomain)\b|\b(originNodeId|xCoord|nextElementId)=`)
)

// foreignRoots are XML formats, by their root element in lower case.
var foreignRoots = map[string]error{
	"gexf":         notRead("GEXF", "export the graph from Gephi as GraphML, or "+viaNetworkX("read_gexf(FILE)")),
	"graph":        notRead("Cytoscape's XGMML", "export the network from Cytoscape as GraphML"),
	"gxl":          notRead("GXL", "convert it with Graphviz, as in gxl2gv FILE | gv2gml"),
	"kml":          notRead("KML", asTables+"; --nodes takes name,longitude,latitude"),
	"mxfile":       notRead("a draw.io diagram", asTables),
	"mxgraphmodel": notRead("a draw.io diagram", asTables),
	"svg":          notRead("an SVG picture", asTables),
	"workbook":     notRead("an Excel 2003 XML workbook", "save it as .xlsx or CSV"),
	"document":     notRead("a flat OpenDocument file", "save it as .xlsx or CSV"),
	"html":         errHTML,
	"table":        errHTML,
	"solution":     errSolution,
	"model":        errModel,
}

// foreignKeys are JSON formats, by a key of their top level.
var foreignKeys = map[string]error{
	"elements":              errCytoscape,
	"features":              errGeoJSON,
	"geometry":              errGeoJSON,
	"geometries":            errGeoJSON,
	"coordinates":           errGeoJSON,
	"children":              notRead("a tree in JSON", "save the graph with networkx.node_link_data"),
	"ietf-network:networks": notRead("an IETF network topology", asTables),
	"routes":                errSolution,
	"capacities":            errSolution,
}

// signature is a format that a pattern in the first bytes shows.
type signature struct {
	pattern *regexp.Regexp
	err     error
}

func sign(pattern string, err error) signature { return signature{regexp.MustCompile(pattern), err} }

func firstMatch(signatures []signature, head []byte) error {
	for _, s := range signatures {
		if s.pattern.Match(head) {
			return s.err
		}
	}
	return nil
}

var foreignLists = []signature{
	sign(`"(numberVerification|CXVersion|metaData)"`, notRead("Cytoscape's CX", "export the network from Cytoscape as GraphML")),
	sign(`^\[\s*\{\s*"(data|group)"`, errCytoscape),
	sign(`"type"\s*:\s*"Feature"`, errGeoJSON),
	sign(``, notRead("a list in JSON", `save it as CSV, as in Python with pandas.read_json(FILE).to_csv("links.csv", index=False)`)),
}

// foreignTexts cannot be mistaken for a table.
var foreignTexts = []signature{
	sign(`(?i)^(?:\s|#.*\n|//.*\n|(?s:/\*.*?\*/))*(strict\s+)?(di)?graph(\s+\w+|\s*"[^"]*")?\s*\{`,
		notRead("Graphviz DOT", "convert it to GML with gv2gml FILE, or "+viaNetworkX("nx_pydot.read_dot(FILE)"))),
	sign(`(?i)^(?:\s|%.*\n)*\*(network|vertices)\s`, notRead("Pajek", viaNetworkX("read_pajek(FILE)"))),
	sign(`^%%MatrixMarket`, notRead("a Matrix Market file", viaNetworkX("from_scipy_sparse_array(scipy.io.mmread(FILE))"))),
	sign(`(?i)^(?:\s|~.*\n)*<(number of \w+|first thru node|total od flow)>`, notRead("a TNTP file", asTables)),
	sign(`^\x1e\s*\{`, errGeoJSON),
	sign(`^nodedef>`, notRead("GDF", "export the graph from Gephi as GraphML")),
	sign(`^Topology: \(`, notRead("a BRITE topology", asTables)),
	sign(`^\?SNDlib.*type:\s*solution`, errSolution),
	sign(`^\?SNDlib.*type:\s*model`, errModel),
	sign(`^`+comments+`(%YAML|(---\s*\n`+comments+`)?([\w-]+:.*\n`+comments+`)*[\w-]+:\s*\n`+comments+`(- |[\w-]+:\s))`, errYAML),
}

var errYAML = notRead("YAML", `if it has lists of nodes and links, convert it to node-link JSON, as with yq -o json FILE; otherwise `+asTables)

// resemblances could also be the title of a table.
var resemblances = []signature{
	sign(`^`+comments+`(---|-\s+[\w{]|[\w-]+:\s.*\n`+comments+`[\w-]+:\s)`, errYAML),
	sign(`(?m)^\s*(Minimize|Maximize|Subject To|ROWS)\s*$`, notRead("a linear program", "give the network that it was made from")),
	sign(`(?m)^\s*(param|set)\s.*:=`, notRead("AMPL data", asTables)),
	sign(`(?m)^\s*(network|module)\s+\w+\s*\{`, notRead("OMNeT++'s NED", asTables)),
	sign(`(?m)^\S+ \S+ \{.*\}\s*$`, notRead("NetworkX's edge list with attributes", viaNetworkX("read_edgelist(FILE)"))),
}
