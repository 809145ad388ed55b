// Package graphml reads GraphML. A node's id is its name, and the nodes of a
// nested graph join the outer one.
package graphml

import (
	"cmp"
	"context"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"

	"github.com/homlp/homlp/minhom"
	"github.com/homlp/homlp/minhom/graphio/internal/graph"
	"github.com/homlp/homlp/minhom/graphio/internal/text"
)

// Matches reports whether the text starts as XML does. An edge list of names in
// angle brackets does not.
func Matches(source *text.Source) bool {
	body := strings.TrimSpace(source.Text)
	for _, start := range []string{"<?xml", "<!", "<graphml", "<graph ", "<gexf", "<html"} {
		if strings.HasPrefix(body, start) {
			return true
		}
	}
	first, _, _ := strings.Cut(body, ">")
	return strings.HasPrefix(first, "<") && strings.Contains(first, "xmlns")
}

// A role is what an open element means to the reader.
type role uint8

const (
	ignored role = iota // with all that is in it
	document
	root
	graphElement
	node
	edge
	weightKey     // the key of the nodes' attribute "weight"
	weightDefault // that key's default
	weightData    // one node's weight
)

// A frame is an open element.
type frame struct {
	role   role
	kind   graph.Kind    // the default for edges inside it
	vertex minhom.Vertex // the node that it is, or is in
}

type parser struct {
	settings graph.Settings
	builder  *graph.Named
	open     []frame
	graphs   int    // at the top level
	declared []bool // by vertex: a node has its id

	weightIDs     map[string]bool // NetworkX writes one key for whole weights, and one for others
	defaultWeight string
	content       []byte // of the open weightDefault or weightData
}

// Read is a [graph.Reader].
func Read(ctx context.Context, source *text.Source, settings graph.Settings) (*graph.Graph, error) {
	// The text is UTF-8 by now, whatever its declaration says, so pass that.
	body := strings.TrimLeft(source.Text, " \t\n")
	if _, rest, ok := strings.Cut(body, "?>"); ok && strings.HasPrefix(body, "<?xml") {
		body = rest
	}
	decoder := xml.NewDecoder(strings.NewReader(body))
	p := parser{
		settings: settings, builder: graph.NewNamed(source, settings.Limits),
		open: []frame{{role: document, kind: settings.Unstated}}, weightIDs: map[string]bool{},
	}
	if err := p.parse(ctx, decoder); err != nil {
		if syntax, ok := errors.AsType[*xml.SyntaxError](err); ok {
			err = errors.New("broken XML: " + strings.Replace(syntax.Msg, "unexpected EOF", "the file is cut short", 1))
		}
		return nil, source.Wrap(source.LineAt(len(source.Text)-len(body)+int(decoder.InputOffset())-1), err)
	}
	p.noteUndeclared(source)
	return p.builder.Graph(source)
}

func (p *parser) parse(ctx context.Context, decoder *xml.Decoder) error {
	var pace text.Pace
	for {
		token, err := decoder.Token()
		switch token := token.(type) {
		case xml.StartElement:
			err = p.start(token)
		case xml.EndElement:
			p.end()
		case xml.CharData:
			if role := p.open[len(p.open)-1].role; role == weightData || role == weightDefault {
				p.content = append(p.content, token...)
			}
		}
		switch err = cmp.Or(err, pace.Step(ctx)); {
		case err == nil:
		case !errors.Is(err, io.EOF):
			return err
		case p.graphs == 0:
			return errors.New("the file ends with no <graph> in it")
		default:
			return nil
		}
	}
}

func (p *parser) start(element xml.StartElement) (err error) {
	f := p.open[len(p.open)-1]
	parent, name := f.role, element.Name.Local
	switch f.role = ignored; {
	case parent == ignored:
	case parent == document && name == "graphml":
		f.role = root
	case name == "graph" && parent <= edge:
		f.role = graphElement
		f.kind, err = p.startGraph(element, parent, f.kind)
	case parent == document:
		err = fmt.Errorf("this XML is <%s>, not <graphml>; export the graph as GraphML", name)
	case parent == root && name == "key" && isWeightKey(element):
		f.role, p.weightIDs[attribute(element, "id")] = weightKey, true
	case parent == weightKey && name == "default":
		f.role = weightDefault
	case parent == node && name == "data" && p.weightIDs[attribute(element, "key")]:
		f.role = weightData
	case name == "node" && parent <= edge:
		f.role = node
		f.vertex, err = p.startNode(element)
	case name == "edge" && parent <= edge:
		f.role, err = edge, p.startEdge(element, f.kind)
	case name == "hyperedge":
		err = errors.New("a hyperedge has no place in a digraph")
	}
	p.open = append(p.open, f)
	return cmp.Or(err, p.settings.Limits.CheckDepth(int64(len(p.open)-1)))
}

func (p *parser) end() {
	f := p.open[len(p.open)-1]
	p.open = p.open[:len(p.open)-1]
	if f.role == weightDefault {
		p.defaultWeight = string(p.content)
	}
	if f.role == weightData {
		p.builder.Weigh(f.vertex, string(p.content))
	}
	p.content = p.content[:0]
}

func (p *parser) startGraph(element xml.StartElement, parent role, inherited graph.Kind) (graph.Kind, error) {
	if parent <= root {
		if p.graphs++; p.graphs > 1 {
			return inherited, errors.New("a second graph starts here; give a file that holds one")
		}
	}
	switch value := attribute(element, "edgedefault"); strings.ToLower(value) {
	case "":
		return inherited, nil
	case "directed":
		return graph.Arc, nil
	case "undirected":
		return graph.Edge, nil
	default:
		return inherited, fmt.Errorf(`edgedefault is %s; expected "directed" or "undirected"`, text.Quote(value))
	}
}

func (p *parser) startNode(element xml.StartElement) (minhom.Vertex, error) {
	id := attribute(element, "id")
	if id == "" {
		return 0, errors.New("a node has no id")
	}
	v, err := p.builder.Vertex(id)
	if err != nil {
		return 0, err
	}
	p.declared = append(p.declared, make([]bool, len(p.builder.Names())-len(p.declared))...)
	if p.declared[v] {
		return 0, fmt.Errorf("two nodes have the id %s", text.Quote(id))
	}
	if p.declared[v] = true; p.defaultWeight != "" {
		p.builder.Weigh(v, p.defaultWeight)
	}
	return v, nil
}

func (p *parser) startEdge(element xml.StartElement, kind graph.Kind) error {
	from, to := attribute(element, "source"), attribute(element, "target")
	if from == "" || to == "" {
		return errors.New("an edge needs both a source and a target")
	}
	if value := attribute(element, "directed"); value != "" {
		directed, err := strconv.ParseBool(value)
		if err != nil {
			return fmt.Errorf(`directed is %s; expected "true" or "false"`, text.Quote(value))
		}
		kind = graph.Kind(!directed)
	}
	return p.builder.JoinNames(from, to, kind)
}

func (p *parser) noteUndeclared(source *text.Source) {
	first, count := "", 0
	for v, name := range p.builder.Names() {
		if v >= len(p.declared) || !p.declared[v] {
			first, count = cmp.Or(first, name), count+1
		}
	}
	if count > 0 {
		source.Notef(0, "edges name vertices that no <node> declares (%d, the first %s); they were added", count, text.Quote(first))
	}
}

func isWeightKey(element xml.StartElement) bool {
	domain := cmp.Or(attribute(element, "for"), "all")
	return (domain == "node" || domain == "all") && strings.EqualFold(attribute(element, "attr.name"), "weight")
}

// attribute returns an attribute's cleaned value, or "".
func attribute(element xml.StartElement, name string) string {
	for _, a := range element.Attr {
		if a.Name.Local == name && a.Name.Space == "" {
			return text.Clean(a.Value)
		}
	}
	return ""
}
