package main

import (
	"encoding/json"
	"encoding/xml"
	"errors"
	"io"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/spf13/pflag"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func output(t *testing.T, args ...string) string {
	t.Helper()
	var out strings.Builder
	require.NoError(t, run(args, strings.NewReader("aaab"), &out))
	return out.String()
}

func jsonReport(t *testing.T, args ...string) report {
	t.Helper()
	var r report
	require.NoError(t, json.Unmarshal([]byte(output(t, append([]string{"--json"}, args...)...)), &r))
	return r
}

// The manual shows a command and its output, which is the paper's Example 2.
func TestTextIsAsInTheManual(t *testing.T) {
	manual, err := os.ReadFile("../../docs/aifvtree.md")
	require.NoError(t, err)
	const args = "-m 3 --optimal --encode aaabac 98 1 1"
	text := output(t, strings.Fields(args)...)
	assert.Contains(t, text, "6 symbols in 9 bits: 100000011\n")
	assert.Contains(t, strings.ReplaceAll(string(manual), "\r", ""), "$ aifvtree "+args+"\n"+text)
	new(options).flagSet().VisitAll(func(flag *pflag.Flag) {
		assert.Contains(t, output(t, "--help"), "--"+flag.Name+" ")
		assert.Contains(t, string(manual), "`--"+flag.Name)
	})
}

func TestWaysToWriteWeightsAgree(t *testing.T) {
	for _, args := range [][]string{
		{"98", "1", "1"}, {"0.98", ".01", "1e-2"}, {"a=0.98", "b=0.01", "c=0.01"}, {"98%", "1%", "1%"},
		{"49/50", "1/100", "1/100"}, {"98,", "1,", "1\r"}, {"1", "0", "98", "1"}, {"1.764e308", "1.8e306", "1.8e306"},
		{"--", "==98", "-=1", " =1"},
	} {
		var got struct {
			Entropy, Bits float64
			Optimal       *bool
		}
		require.NoError(t, json.Unmarshal([]byte(output(t, append([]string{"-m3", "--json"}, args...)...)), &got))
		assert.InDelta(t, 0.161440543, got.Entropy, 1e-9, args)
		assert.InDelta(t, 0.393557339, got.Bits, 1e-9, args)
		assert.Equal(t, new(bool), got.Optimal, "the fast builder proves nothing")
	}
}

func TestListsInOneArgument(t *testing.T) {
	for _, args := range [][]string{
		{"sun=0.9,rain=0.1"}, {"sun=0.9;rain=0.1;"}, {"sun=0.9 rain=0.1"}, {"sun = 90%, rain = 1/10"},
		{"\ufeffsun=9\r\nrain=1\r\n"}, {"sun=9\u00a0rain=1"}, {"\ufeffsun=9;", "rain=1"}, {"sun=9", ",rain=1"},
	} {
		assert.Equal(t, []symbol{{"sun", 0.9}, {"rain", 0.1}}, jsonReport(t, args...).Symbols, args)
	}
	for _, name := range []string{"light rain", "Paris, France", ",", ";", "<=", "x=1"} {
		assert.Equal(t, []symbol{{name, 0.5}, {"b", 0.5}}, jsonReport(t, name+"=1", "b=1").Symbols)
	}
}

func TestBareLists(t *testing.T) {
	want := output(t, "50", "30", "20")
	for _, list := range []string{
		"50 30 20", "50,30,20", "50, 30, 20", "50;30;20;", "50\t30\t20\n", "0.5,0.3,0.2", "50 % 30 % 20 %", "1/2, 3 / 10, 1/5",
		"500,300,200", `"50","30","20"`, "50% 0.3 1/5", "50\n30\n20", "\ufeff50,\r\n30,\r\n\r\n20\r\n", "a = 50\nb = 30\nc = 20\n",
	} {
		assert.Equal(t, want, output(t, list), "%q", list)
		path := filepath.Join(t.TempDir(), "weights")
		require.NoError(t, os.WriteFile(path, []byte(list), 0o600))
		for _, args := range [][]string{nil, {"-"}, {"-w", "-"}, {"--weights", path}} {
			var out strings.Builder
			require.NoError(t, run(args, strings.NewReader(list), &out))
			assert.Equal(t, want, out.String(), "%q with %q", list, args)
		}
	}
	assert.Equal(t, output(t, "1", "0", "1"), output(t, "50%", "0", "50%"))
	assert.Equal(t, output(t, "5", "3"), output(t, "50,30"))
}

func TestAmbiguousLists(t *testing.T) {
	for list, want := range map[string]string{
		"50% 30 20":                 `"50%" and "20": put % after all the weights or none`,
		"a=0.5 b=30%":               "put % after all",
		"0,5 0,3 0,2":               "has a comma in it",
		"0,5;0,5":                   "has a comma in it",
		"0,5":                       "has a comma in it",
		"1,,2":                      "has an empty place",
		"1,000,000":                 "a separator inside a number",
		"1 000 2 000":               "a separator inside a number",
		"1,5\n2,5":                  `line "1,5" seems to have`,
		" 50 200\n 30 404\n":        `line "50 200" seems to have several columns`,
		" \n":                       "standard input has no weights",
		strings.Repeat("1 ", 1<<20): "too long for a list of weights",
	} {
		assert.ErrorContains(t, run(nil, strings.NewReader(list), io.Discard), want)
	}
}

func TestNumbersAreDecimal(t *testing.T) {
	r := jsonReport(t, "-l", "010", "-m", "08", "010", "30")
	assert.Equal(t, []int{10, 8}, []int{r.Limit, r.M})
	assert.Equal(t, 0.25, r.Symbols[0].Probability)
}

func TestOptimal(t *testing.T) {
	r := jsonReport(t, "--optimal", "-m4", "45", "30", "20", "5")
	assert.True(t, r.Optimal)
	assert.Len(t, r.Trees, 3, "a fourth tree gains nothing")
	for i, want := range []float64{1.8, 1.738888889, 1.733597884, 1.733597884} {
		assert.InDelta(t, want, r.Comparison[i].Bits, 1e-9)
	}
	assert.Equal(t, 2.0, jsonReport(t, "--optimal", "--limit=2", "45", "30", "20", "5").Bits)

	args := []string{"--optimal", "-m8", "--timeout=1ns"}
	for i := range 256 {
		args = append(args, strconv.Itoa(1000+i))
	}
	r = jsonReport(t, args...)
	assert.False(t, r.Optimal)
	assert.LessOrEqual(t, r.Bits, r.Huffman)
	assert.Less(t, r.LowerBound, r.Bits)
	assert.Contains(t, output(t, args...), "not proved; the optimum is at least 7.99")
}

func TestZeroWeightsAndALoneSymbol(t *testing.T) {
	for _, mode := range []string{"-m3", "--optimal"} {
		r := jsonReport(t, mode, "0", "7", "0", "--encode", "bb")
		assert.Zero(t, r.Bits)
		assert.Equal(t, []symbol{{"b", 1}}, r.Symbols)
		assert.Equal(t, []string{"a", "c"}, r.Omitted)
		assert.Empty(t, r.Encoded.Output)
	}
	assert.Len(t, jsonReport(t, "1", "1e-300").Symbols, 2, "a tiny weight is not zero")
}

func TestFileAndMessages(t *testing.T) {
	path := filepath.Join(t.TempDir(), "a file")
	require.NoError(t, os.WriteFile(path, []byte("\xff\xff\n "), 0o600))
	r := jsonReport(t, "-m1", "--file", path, "--encode", " \xff")
	assert.Equal(t, []symbol{{"0x0a", 0.25}, {"0x20", 0.25}, {"0xff", 0.5}}, r.Symbols)
	assert.Equal(t, "110", r.Encoded.Output)
	assert.Equal(t, []symbol{{"a", 0.75}, {"b", 0.25}}, jsonReport(t, "--file", "-").Symbols)
	assert.Equal(t, "010", jsonReport(t, "-m1", "sun=2", "rain=1", "-e", "sun, rain sun").Encoded.Output)
	assert.Equal(t, "10", jsonReport(t, "-m1", "é=2", "雨=1", "-e", "雨é").Encoded.Output)
	assert.NotContains(t, output(t, "\x1b[2J=1", "b=1", "\x1b=0"), "\x1b")
}

func TestErrors(t *testing.T) {
	for args, want := range map[string]string{
		"-w a 1":                   "not both",
		"1 -1":                     `weight "-1" is negative`,
		"-.5 1":                    `weight "-.5" is negative`,
		"-inf 1":                   `weight "-inf" is negative`,
		"a=1 b=-2":                 `symbol "b": weight "-2" is negative`,
		"NaN 1":                    `"NaN" is not a number`,
		"0/0":                      "not a number",
		"a=":                       "not a number",
		"main.go":                  "use --file",
		"inf":                      "infinite",
		"1e999":                    "too large",
		"1 1e-999":                 "too small",
		"0 0":                      "all the weights are zero",
		"0,5 0,5":                  "has a comma",
		"a=1 2":                    "name all the weights or none",
		"a=1,000,b=2":              "several symbols",
		"a=0,5;b=1":                "several symbols",
		"\xff\xfea=1":              "UTF-16",
		"a=1|b=2":                  "several symbols",
		"a=1,b=":                   "not a number",
		"a=1,a=2":                  "given twice",
		"-l 0x10 1":                "not a whole decimal number",
		"=1":                       "no name",
		"a=1 a=2":                  "given twice",
		strings.Repeat("1 ", 257):  "257 weights, and the most is 256",
		"-m0 1":                    "from 1 to 8",
		"-m9 1":                    "from 1 to 8",
		"--limit=-1 1":             "--limit is -1",
		"--limit=1 1 1 1":          "3 symbols do not fit",
		"--timeout=1s 1":           "goes with --optimal",
		"--optimal --timeout=0s 1": "must be positive",
		"--svg --json 1":           "choose one",
		"--dot -e a 1":             "does not go with",
		"-e az 1 1":                `"z" is not a symbol`,
		"-e b 1 0":                 `"b" has weight zero`,
		"-f - 1":                   "not both",
		"-f -":                     "broken input",
		"-f " + os.DevNull:         "is empty",
		"-f missing":               "open missing",
		"--tree 1":                 "unknown flag",
		"-x 1":                     "unknown shorthand",
	} {
		var out strings.Builder
		err := run(strings.Fields(args), iotest.ErrReader(errors.New("broken input")), &out)
		assert.ErrorContains(t, err, want, args)
		assert.Empty(t, out.String(), args)
	}
}

type picture struct {
	Width  float64  `xml:"width,attr"`
	Height float64  `xml:"height,attr"`
	Texts  []string `xml:"text"`
	Marks  []struct {
		Class string `xml:"class,attr"`
		X     string `xml:"x,attr"`
		Y     string `xml:"y,attr"`
		W     string `xml:"width,attr"`
		H     string `xml:"height,attr"`
	} `xml:"rect"`
}

func drawn(t *testing.T, args ...string) picture {
	t.Helper()
	var p picture
	require.NoError(t, xml.Unmarshal([]byte(output(t, append([]string{"--svg"}, args...)...)), &p))
	p.Marks = p.Marks[1:] // the background
	return p
}

func TestSVGTellsNodesApart(t *testing.T) {
	p := drawn(t, "-m3", "--optimal", `<&">=98`, "b=1", "\x00\xff=1")
	kinds := make(map[string]int)
	for _, mark := range p.Marks {
		kinds[mark.Class]++
	}
	assert.Equal(t, map[string]int{"leaf": 7, "master": 2, "slave-0": 3, "slave-1": 2, "branch": 4}, kinds)
	assert.Subset(t, p.Texts, []string{`<&">`, `"\x00\xff"`, "→T1", "→T2"})
}

func TestSVGNodesAreClearOfEachOther(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for range 20 {
		args := []string{"-m" + strconv.Itoa(1+r.IntN(8))}
		for i := range 1 + r.IntN(40) {
			args = append(args, strings.Repeat("w", r.IntN(6))+strconv.Itoa(i)+"="+strconv.Itoa(1+r.IntN(1<<r.IntN(16))))
		}
		p := drawn(t, args...)
		var boxes [][4]float64
		for _, mark := range p.Marks {
			var b [4]float64
			for i, text := range []string{mark.X, mark.Y, mark.W, mark.H} {
				var err error
				b[i], err = strconv.ParseFloat(text, 64)
				require.NoError(t, err)
			}
			require.True(t, b[0] > 0 && b[1] > 0 && b[0]+b[2] < p.Width && b[1]+b[3] < p.Height, "off the page: %v", args)
			require.False(t, slices.ContainsFunc(boxes, func(o [4]float64) bool {
				return b[0] < o[0]+o[2] && o[0] < b[0]+b[2] && b[1] < o[1]+o[3] && o[1] < b[1]+b[3]
			}), "overlap: %v", args)
			boxes = append(boxes, b)
		}
	}
}

func TestDOT(t *testing.T) {
	graph := output(t, "--dot", "-m3", "--optimal", `"=98`, `\=1`, "&lt;=1")
	for _, want := range []string{`T0_ [label="\" →T2"`, `T0_0000 [label="\\"`, `T2_0011 [label="&amp;lt;"`, "T1_0 -> T1_01 "} {
		assert.Contains(t, graph, want)
	}
	if _, err := exec.LookPath("dot"); err != nil {
		t.Skip("Graphviz is not installed")
	}
	dot := exec.CommandContext(t.Context(), "dot", "-Tplain")
	dot.Stdin = strings.NewReader(graph)
	plain, err := dot.Output()
	require.NoError(t, err)
	assert.Equal(t, 18, strings.Count(string(plain), "\nnode "))
}
