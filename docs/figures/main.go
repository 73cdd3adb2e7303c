// Figures regenerates the pictures, tables and sample output of docs/aifv-m.md
// and docs/aifvtree.md. Run it from the module's root:
//
//	go run ./docs/figures
//
// It uses only proved optimal codes and fixed seeds, so its output depends on
// neither the machine's speed nor the run. The chart of sizes and speeds in
// docs/img is measured, and comes from bench --chart.
package main

import (
	"context"
	"fmt"
	"log"
	"os"
	"os/exec"
	"strings"

	"github.com/aifvzip/aifvzip/model"
)

func main() {
	log.SetFlags(0)
	log.SetPrefix("figures: ")
	if _, err := os.Stat("docs/figures"); err != nil {
		log.Fatal("run this from the module's root")
	}
	write("docs/img/two-trees.svg", aifvtree("--optimal --svg 90 5 5"))
	write("docs/img/three-trees.svg", aifvtree("-m 3 --optimal --svg 98 1 1"))
	write("docs/img/redundancy.svg", redundancyChart())

	const sample = "-m 3 --optimal --encode aaabac 98 1 1"
	fill("docs/aifvtree.md", "sample", "```console\n$ aifvtree "+sample+"\n"+aifvtree(sample)+"```\n")
	fill("docs/aifv-m.md", "grouped", groupedTable())
	fill("docs/aifv-m.md", "worst", worstTable())
}

func check(err error) {
	if err != nil {
		log.Fatal(err)
	}
}

func write(path, content string) {
	check(os.WriteFile(path, []byte(content), 0o666))
}

// fill replaces the part of a page between the two comments that bear name.
func fill(path, name, content string) {
	page, err := os.ReadFile(path)
	check(err)
	begin, end := "<!-- begin "+name+" -->\n", "<!-- end "+name+" -->"
	before, rest, _ := strings.Cut(string(page), begin)
	_, after, ok := strings.Cut(rest, end)
	if !ok {
		log.Fatalf("%s lacks %q or %q", path, begin, end)
	}
	write(path, before+begin+content+end+after)
}

// aifvtree returns what the command prints.
func aifvtree(args string) string {
	cmd := exec.Command("go", append([]string{"run", "./cmd/aifvtree"}, strings.Fields(args)...)...)
	cmd.Stderr = os.Stderr
	out, err := cmd.Output()
	check(err)
	return string(out)
}

// minGain is the least difference in bits that counts. It is far above rounding
// errors, which must not change the output.
const minGain = 1e-9

// optimal analyses the best code with up to m trees and no length limit.
func optimal(weights []float64, m int) *model.Analysis {
	best, err := model.BuildOptimal(context.Background(), weights, m, 0)
	check(err)
	if !best.Proved {
		log.Fatalf("no proof for %v with %d trees", weights, m)
	}
	analysis, err := best.Code.Analyze(weights)
	check(err)
	return analysis
}

// formatWeights lists whole weights as aifvtree takes them.
func formatWeights(weights []float64) string {
	return "`" + strings.Trim(fmt.Sprintf("%.0f", weights), "[]") + "`"
}
