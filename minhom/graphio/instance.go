package graphio

import (
	"context"
	"io"

	"github.com/homlp/homlp/minhom"
	"github.com/homlp/homlp/minhom/graphio/internal/instancejson"
)

// ReadInstance reads an instance that is one JSON object.
func ReadInstance(ctx context.Context, name string, r io.Reader, options Options) (*minhom.Instance, error) {
	source, err := options.load(ctx, name, r)
	if err != nil {
		return nil, err
	}
	return instancejson.Read(ctx, source, options.limits())
}

// WriteInstance writes an instance as JSON that [ReadInstance] reads.
func WriteInstance(w io.Writer, instance *minhom.Instance) error {
	return instancejson.Write(w, instance)
}
