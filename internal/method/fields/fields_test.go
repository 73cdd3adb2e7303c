package fields

import (
	"bytes"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/aifvzip/aifvzip/internal/datagen"
	"github.com/aifvzip/aifvzip/internal/guardpage"
	"github.com/aifvzip/aifvzip/internal/method"
	"github.com/aifvzip/aifvzip/internal/method/coded"
	"github.com/aifvzip/aifvzip/internal/simd/simdtest"
)

// storedParts stores each part, so that these tests are of the filter alone.
type storedParts struct{}

func (storedParts) AppendPart(dst []byte, a method.Array) []byte {
	return coded.AppendStored(dst, a.Data)
}

func (storedParts) DecodePart(dst, src []byte) ([]byte, error) {
	if len(src) < 2 {
		return nil, method.ErrCut
	}
	c := method.Content{Body: src[1:], Size: len(dst)}
	if src[0] == byte(coded.RunInfo.ID) {
		return coded.Run{}.Decode(nil, dst, c)
	}
	return coded.Stored{}.Decode(nil, dst, c)
}

func (p storedParts) DescribeParts(d *method.Description, src []byte, parts ...method.Part) (_ []byte, err error) {
	for _, part := range parts {
		if part.Size > 0 && err == nil {
			d.Parts = append(d.Parts, method.Description{Role: part.Role, Size: part.Size})
			src, err = p.DecodePart(make([]byte, part.Size), src)
		}
	}
	return src, err
}

// A codec keeps its memory from one text to the next, as a worker does.
type codec struct {
	writer method.Writer
	reader method.Reader
}

func newCodec() *codec {
	effort := &method.Effort{Fields: method.FieldsEffort{SampleOneIn: 8, Judged: maxJudged}}
	return &codec{method.Writer{Options: method.Options{Effort: effort}, Parts: storedParts{}}, method.Reader{Parts: storedParts{}}}
}

func (c *codec) encode(text []byte, st style) []byte {
	p := method.NewPlan(Info, st, 0)
	return Filter{}.Append(&c.writer, nil, method.Array{Data: text}, &p)
}

func (c *codec) decode(dst, content []byte) error {
	rest, err := Filter{}.Decode(&c.reader, dst, method.Content{Body: content[1:], Size: len(dst), Version: 4})
	if err == nil && len(rest) > 0 {
		return method.Corrupt("bytes are left over")
	}
	return err
}

func likeliestStyle(text []byte) style {
	return appendStyles(nil, text, text[:min(len(text), 4000)])[0]
}

func everyStyle(text []byte) []style {
	return append(appendStyles(nil, text, text), style{syntax: xml, lineEnd: '\n'}, style{syntax: delimited, lineEnd: '\n', separator: ','})
}

// lines returns n lines.
func lines(n int, line func(i int) string) (text []byte) {
	for i := range n {
		text = append(text, line(i)...)
	}
	return text
}

// oddNumbers are what has broken other tools that take text apart.
var oddNumbers = []string{
	"0", "-0", "-0.0", "00", "007", "-007", "+5", "1.", ".5", "-.5", "1.50", "100", "0.000", "1e5", "1.2E-07", "-", "", " ", "NA", "null", "--3",
	"9223372036854775807", "-9223372036854775808", "18446744073709551616", "9219999999999999999", "0.00000000000000000000001", "1.2.3",
	"123456789012345678901234567890", "1234567890123456789012345678901", "2024-13-45 25:61:61", "31/02/2023", "1,000", `"a,b"`, `"`, `\"`, "\xff1", "1\xff",
	"  12", "-  1", "0x1F", "12:3", "1\x001",
}

var epoch = time.Date(2024, 12, 31, 23, 50, 0, 0, time.UTC)

// valueKinds each give a column's values.
var valueKinds = []func(r datagen.Source, i int) string{
	func(r datagen.Source, i int) string { return strconv.Itoa(1000*i + r.IntN(999)) },
	func(r datagen.Source, _ int) string { return strconv.Itoa(r.IntN(20000) - 10000) },
	func(r datagen.Source, _ int) string { return fmt.Sprintf("%05d", r.IntN(20000)) },
	func(r datagen.Source, _ int) string { return fmt.Sprintf("%9.3f", 300*r.NormFloat64()) },
	func(r datagen.Source, _ int) string { return fmt.Sprint(float64(r.IntN(99999)-5000) / 1000) },
	func(r datagen.Source, _ int) string { return fmt.Sprint(r.NormFloat64()) },
	func(r datagen.Source, _ int) string {
		return fmt.Sprintf("%.5g", r.ExpFloat64()*float64(r.IntN(9999))/1e5)
	},
	func(r datagen.Source, _ int) string { return fmt.Sprintf("%e", r.NormFloat64()) },
	func(r datagen.Source, _ int) string { return fmt.Sprint(int64(r.Uint64())) },
	func(r datagen.Source, i int) string {
		return epoch.Add(time.Duration(i)*time.Second + time.Duration(r.IntN(1e9))).Format(time.RFC3339Nano)
	},
	func(_ datagen.Source, i int) string { return epoch.AddDate(0, 0, i).Format("2/1/2006 15:04") },
	func(r datagen.Source, _ int) string {
		return fmt.Sprintf("10.%d.%d.%d", r.IntN(3), r.IntN(256), r.IntN(256))
	},
	func(r datagen.Source, _ int) string { return fmt.Sprintf("%x", r.Noise(1+r.IntN(24))) },
	func(r datagen.Source, _ int) string {
		return datagen.Pick(r, "GET", "PUT", "", "a much longer string than a slot can hold")
	},
	func(r datagen.Source, i int) string { return fmt.Sprint("user", i/3+r.IntN(9), "x") },
	func(r datagen.Source, _ int) string { return datagen.Pick(r, oddNumbers...) },
}

// regularText returns a table, JSON, XML or a log, in which some values are odd or repeat their neighbour.
func regularText(r datagen.Source, rows int) []byte {
	kinds := make([]int, 1+r.IntN(1<<r.IntN(6)))
	for k := range kinds {
		kinds[k] = r.IntN(len(valueKinds) + 2)
	}
	item := datagen.Pick(r, "%[2]s,", "%[2]s\t", "%[2]s ", `"%[2]s";`, `"k%c": %s, `, `"k%c":"%s",`, "<%c>%s</v>", "%cname=%s ")
	lineEnd, odd := datagen.Pick(r, "\n", "\n", "\r\n", "\r", ""), 2<<r.IntN(10)
	return lines(rows, func(i int) (line string) {
		value := ""
		for k, kind := range kinds {
			switch {
			case r.IntN(odd) == 0:
				value = datagen.Pick(r, oddNumbers...)
			case kind < len(valueKinds):
				value = valueKinds[kind](r, i)
			}
			line += fmt.Sprintf(item, 'g'+k%20, value)
		}
		return line + lineEnd
	})
}

// mutate changes, repeats and removes a few places of a text.
func mutate(r datagen.Source, text []byte) []byte {
	for range r.IntN(3) * r.IntN(20) {
		at := r.IntN(len(text) + 1)
		end := min(at+r.IntN(1<<r.IntN(8)), len(text))
		text = slices.Concat(text[:at], datagen.Pick(r, r.Noise(1), text[at:end], []byte(datagen.Pick(r, oddNumbers...)), nil), text[datagen.Pick(r, at, end):])
	}
	return text
}

// A guarded has memory between guard pages for a text and its copy.
type guarded struct {
	*codec
	in, out guardpage.Region
}

const maxGuarded = 1 << 20

func newGuarded(t testing.TB) guarded {
	return guarded{newCodec(), guardpage.New(t, maxGuarded), guardpage.New(t, maxGuarded)}
}

// roundTrip checks that every family of kernels writes the same content and reads it back, and returns it.
func (g guarded) roundTrip(t *testing.T, text []byte, st style) (content []byte) {
	atEnd := len(text)%2 == 0
	simdtest.Agree(t, func(t *testing.T) []byte {
		content = g.encode(g.in.Hold(text, atEnd), st)
		if len(content) > 0 {
			got := g.out.Hold(make([]byte, len(text)), atEnd)
			require.NoError(t, g.decode(got, content))
			require.Equal(t, string(text), string(got))
		}
		return content
	})
	return content
}

// decodeAnything checks that every family of kernels gives a content the same verdict and the same bytes.
func (g guarded) decodeAnything(t *testing.T, content []byte, size int) {
	simdtest.Agree(t, func(t *testing.T) []byte {
		got := g.out.Hold(make([]byte, size), size%2 == 0)
		if err := g.decode(got, content); err != nil {
			return []byte(err.Error())
		}
		return got
	})
}

func TestMutatedTextsRoundTrip(t *testing.T) {
	g, written, rounds := newGuarded(t), 0, 240
	if testing.Short() {
		rounds = 30
	}
	for seed := range uint64(rounds) {
		r := datagen.New(seed)
		text := mutate(r, regularText(r, 1+r.IntN(4<<r.IntN(9))))
		content := g.roundTrip(t, text, datagen.Pick(r, everyStyle(text)...))
		if len(content) == 0 {
			continue
		}
		written++
		content[1+r.IntN(len(content)-1)] ^= 1 << r.IntN(8)
		g.decodeAnything(t, content, len(text))
	}
	assert.Greater(t, written, rounds/4)
}

func FuzzRoundTrip(f *testing.F) {
	for seed := range uint64(8) {
		f.Add(seed, []byte(oddNumbers[seed]))
	}
	g := newGuarded(f)
	f.Fuzz(func(t *testing.T, seed uint64, foreign []byte) {
		r := datagen.New(seed)
		text := regularText(r, 30+r.IntN(200))
		for range 1 << r.IntN(8) {
			text = slices.Insert(text, r.IntN(len(text)), foreign[:min(len(foreign), 200)]...)
		}
		g.roundTrip(t, text, datagen.Pick(r, everyStyle(text)...))
	})
}

func FuzzKernels(f *testing.F) {
	g := newGuarded(f)
	for seed := range uint64(40) {
		text := regularText(datagen.New(seed), 40)
		if content := g.encode(text, likeliestStyle(text)); len(content) > 0 && len(text) < 4000 {
			f.Add(content, uint16(len(text)-1))
		}
	}
	f.Fuzz(func(t *testing.T, content []byte, size uint16) {
		if len(content) >= 2 {
			g.decodeAnything(t, content, 1+int(size))
		}
	})
}

// columnsOf lists the form and the parameters of each column of a text, apart from the number of values.
func columnsOf(t *testing.T, text []byte) (columns []string) {
	t.Helper()
	content := newGuarded(t).roundTrip(t, text, likeliestStyle(text))
	require.NotEmpty(t, content)
	var d method.Description
	_, err := Filter{}.Describe(storedParts{}, &d, method.Content{Body: content[1:], Size: len(text), Version: 4})
	require.NoError(t, err)
	for _, column := range d.Parts[1:] {
		listed := column.Method
		for _, p := range column.Parameters[1:] {
			switch {
			case p.Word != "":
				listed += " " + p.Word
			case p.Name != "pictures" || p.Number > 1:
				listed += fmt.Sprint(" ", p.Name, "=", p.Number)
			}
		}
		columns = append(columns, listed)
	}
	return columns
}

func TestFindsColumns(t *testing.T) {
	r := datagen.New(1)
	verb := func() string { return datagen.Pick(r, "GET", "PUT", "POST", "HEAD", "PATCH", "TRACE") }
	price := func() float64 { return float64(r.IntN(99999)) / 100 }
	for name, c := range map[string]struct {
		line func(i int) string
		want []string
	}{
		"a clock, and a constant that stays": {
			func(i int) string {
				return epoch.Add(time.Duration(i*9+r.IntN(9))*time.Second).Format(time.DateTime) + " port 8080 is open\n"
			},
			[]string{"numbers 0000-00-00_00:00:00"},
		},
		"microseconds without their last zeros": {
			func(i int) string {
				return epoch.Add(time.Duration(i)*40*time.Second + time.Duration(r.IntN(1e6))*1000).Format("at 15:04:05.999999 it began\n")
			},
			[]string{"numbers 00:00:00.000###"},
		},
		"signs and fractions of any length": {func(int) string { return fmt.Sprintln("took", float64(r.IntN(99999)-50000)/100, "ms") }, []string{"numbers ###0.##"}},
		"leading zeros":                     {func(int) string { return fmt.Sprintf("job %06d done\n", r.IntN(999999)) }, []string{"numbers #000000"}},
		"aligned numbers":                   {func(int) string { return fmt.Sprintf("sum:%7.2f\n", price()) }, []string{"numbers ##0.00"}},
		"quotes and gaps in a table": {
			func(int) string {
				return fmt.Sprintf("%q;\"%s\"\r\n", verb(), datagen.Pick(r, fmt.Sprint(r.IntN(1e6)), fmt.Sprint(r.IntN(1e6)), ""))
			},
			[]string{"strings", "numbers ######0"},
		},
		"fields that go together": {
			func(int) string {
				city := r.IntN(30)
				return fmt.Sprintf("c%d,%d.5,%d,%d\n", city, city*7, city*913, r.IntN(1e6))
			},
			[]string{"strings", "numbers ######0"},
		},
		"strings of JSON": {func(int) string { return fmt.Sprintf(`{"method": %q, "ok": true}`, verb()) }, []string{"strings"}},
		"text of XML":     {func(int) string { return "<row><method>" + verb() + "</method></row>\n" }, []string{"strings"}},
		"an echo": {
			func(int) string {
				id := r.IntN(1e9)
				return fmt.Sprintf("open file %d and then close it, %d\n", id, id)
			},
			[]string{"numbers #########0", "strings echoes=1"},
		},
		"an end that follows its start": {
			func(int) string {
				start := 1e6 + r.IntN(8e6)
				return fmt.Sprintf("%d\t%d\n", start, start+1+r.IntN(200))
			},
			[]string{"numbers #######0", "numbers #######0 predicted_from=1"},
		},
	} {
		r = datagen.New(1)
		assert.Equal(t, c.want, columnsOf(t, lines(2000, c.line)), name)
	}
}

func TestDatesThatEndWithTheirYearCountUp(t *testing.T) {
	for _, layout := range []string{"02/01/2006", "1/2/2006"} {
		var values []span
		text := lines(400, func(i int) string {
			date := epoch.AddDate(0, 0, i).Format(layout)
			values = append(values, span{uint32(slotSize * i), uint32(len(date))})
			return date + strings.Repeat(" ", slotSize-len(date))
		})
		var e estimator
		e.reader.notation.learn(text, values)
		require.Equal(t, len(values), e.reader.read(e.ranks[:], e.numbers[:], values, text))
		assert.IsIncreasing(t, e.numbers[:len(values)], layout)
	}
}

func TestTextThatHasEveryByteValueIsLeftToOthers(t *testing.T) {
	g, text := newGuarded(t), lines(500, func(i int) string { return fmt.Sprintln("line", i*i) })
	for value := range 255 {
		text = append(text, byte(value))
	}
	assert.Equal(t, byte(255), g.roundTrip(t, text, likeliestStyle(text))[1], "the hole byte")
	assert.Empty(t, g.roundTrip(t, append(text, 255), likeliestStyle(text)))
}

func TestMoreStringsThanRanks(t *testing.T) {
	r, c := datagen.New(1), newCodec()
	text := lines(150_000, func(i int) string { return fmt.Sprintf("%x,\n", uint32(max(i-r.IntN(2)*r.IntN(90_000), 0))*0x9e3779b1) })
	got := make([]byte, len(text))
	require.NoError(t, c.decode(got, c.encode(text, likeliestStyle(text))))
	assert.True(t, bytes.Equal(text, got))
}
