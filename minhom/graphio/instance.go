package graphio

import (
	"context"
	"io"

	"github.com/homlp/homlp/minhom"
	"github.com/homlp/homlp/minhom/graphio/internal/instancejson"
	"github.com/homlp/homlp/minhom/graphio/internal/text"
)

// ReadInstance reads an instance that is one JSON object. It is [Assemble]
// without the notes, of which JSON can give only one: the code page that was
// taken for a file that is not Unicode.
func ReadInstance(ctx context.Context, name string, r io.Reader, options Options) (*minhom.Instance, error) {
	instance, _, err := Assemble(ctx, Pieces{Instance: File{Name: name, Reader: r}}, options)
	return instance, err
}

// WriteInstance writes an instance as JSON that [ReadInstance] reads.
func WriteInstance(w io.Writer, instance *minhom.Instance) error {
	return instancejson.Write(w, instance)
}

// ReadTarget is [ReadGraph] that also reads the target of an instance.
func ReadTarget(ctx context.Context, name string, r io.Reader, options Options) (*Graph, error) {
	source, err := options.load(ctx, name, r)
	if err != nil {
		return nil, err
	}
	return parseTarget(ctx, source, options)
}

func parseTarget(ctx context.Context, source *text.Source, options Options) (*Graph, error) {
	if !instancejson.IsInstance(ctx, source, options.limits()) {
		return parseGraph(ctx, source, options)
	}
	target, err := text.Await(ctx, func() (*minhom.Digraph, error) {
		return instancejson.ReadTarget(ctx, source, options.limits())
	})
	if err != nil {
		return nil, err
	}
	return &Graph{Digraph: target, Notes: source.Notes}, nil
}
