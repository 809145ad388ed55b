package lpfile_test

import (
	"context"
	"fmt"
	"os"
	"strings"

	"github.com/homlp/homlp/model"
	"github.com/homlp/homlp/model/lpfile"
)

func ExampleRead() {
	const text = `Maximize
 profit: 3 chairs + 5 tables
Subject To
 wood: 2 chairs + 4 tables <= 20
End`
	m, err := lpfile.Read(context.Background(), "shop.lp", strings.NewReader(text), lpfile.ReadOptions{})
	if err != nil {
		fmt.Println(err)
		return
	}
	for constraint := range m.Constraints() {
		fmt.Println(constraint)
	}
	// Output: wood: 2 chairs + 4 tables <= 20
}

func ExampleWriteLP() {
	m := model.New()
	x := m.Binary("x", "web app", "v2")
	m.Add("needed", x.AtLeast(1))
	m.Minimize(x.Times(2.5).Plus(model.Constant(7)))
	if err := lpfile.WriteLP(os.Stdout, m, lpfile.WriteOptions{}); err != nil {
		fmt.Println(err)
	}
	// Output:
	// \ x(web%20app,v2) is "x[web app,v2]"
	// Minimize
	//  objective: + 2.5 x(web%20app,v2) + 7 constant
	// Subject To
	//  needed: + x(web%20app,v2) >= 1
	// Bounds
	//  0 <= x(web%20app,v2) <= 1
	//  constant = 1
	// Generals
	//  x(web%20app,v2)
	// End
}
