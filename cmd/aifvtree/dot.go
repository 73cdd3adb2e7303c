package main

import (
	"bytes"
	"fmt"
	"strings"
)

var dotEscaper = strings.NewReplacer(`\`, `\\`, `"`, `\"`, `&`, `&amp;`)

// writeDOT writes a Graphviz graph with a cluster for each tree.
func (r *report) writeDOT(out *bytes.Buffer) {
	fmt.Fprintf(out, `digraph aifv {
	graph [ordering=out, ranksep=0.3, fontname="sans-serif", color="#d0d7de"];
	node [style=filled, label="", fontname="monospace", color=%[1]q, width=0.4, height=0.4, margin=0.04];
	edge [arrowhead=none, fontname="monospace", fontsize=11, color=%[1]q];
`, ink)
	for k := range r.Trees {
		fmt.Fprintf(out, "\tsubgraph cluster_%[1]s {\n\t\tlabel=%[1]q;\n", treeName(k))
		r.Trees[k].nodes().writeDOT(out, treeName(k)+"_")
		fmt.Fprintln(out, "\t}")
	}
	fmt.Fprintln(out, "}")
}

// writeDOT writes n and its subtree. A node's id ends with its path from the root.
func (n *node) writeDOT(out *bytes.Buffer, id string) {
	look := "shape=square, width=0.14, height=0.14, fixedsize=true"
	switch n.kind() {
	case leaf:
		look = fmt.Sprintf(`label="%s"`, dotEscaper.Replace(printable(n.word.Symbol)))
	case master:
		look = fmt.Sprintf(`label="%s →%s", penwidth=2`, dotEscaper.Replace(printable(n.word.Symbol)), treeName(n.word.Degree))
	case branch:
		look = "shape=point, width=0.07, height=0.07"
	}
	fmt.Fprintf(out, "\t\t%s [%s, fillcolor=%q];\n", id, look, fills[n.kind()])
	for bit, child := range n.child {
		if child != nil {
			fmt.Fprintf(out, "\t\t%[1]s -> %[1]s%[2]d [label=\" %[2]d\"];\n", id, bit)
			child.writeDOT(out, fmt.Sprint(id, bit))
		}
	}
}
