package conformance

// Recipes for the invalid golden files of fields. Each breaks one rule, and has the checksums
// of the bytes that it is meant to give.

import (
	"slices"
	"strings"

	. "github.com/aifvzip/aifvzip/internal/forge"
	"github.com/aifvzip/aifvzip/internal/reference"
)

func invalidFields() []goldenFile {
	const (
		sizes, mismatch, runsPast, flags = "do not fit their size", "do not match each other", "runs past", "column flags"
		source, referenced, pictures     = "source is not a column", "reference is not an earlier column", "number of pictures"
		picture, varint                  = "a picture is", "out of range"
	)
	frame := func(p Piece) []byte { return Frame4Of(LoneBlock(p)) }
	// meaning is meant to give the text, and then any filling.
	meaning := func(text, skeleton string, columns ...Column) []byte {
		return frame(Fields{Skeleton: []byte(skeleton), Columns: columns}.Piece([]byte(text), StoredPiece, StoredPiece))
	}
	const hole1, hole2 = "\x00\x01", "\x00\x02"
	digit := Picture{Text: Digits(0, 0)}
	seven, word := numberColumn(1, 0, digit, 7), stringColumn("a", NewString)
	changed := func(c Column, change func(*Column)) Column {
		change(&c)
		return c
	}
	printed := func(text string, p Picture) []byte { return meaning(text, hole1, numberColumn(1, 0, p, 7)) }
	ranked := func(text string, c Column, ranks ...int) []byte {
		c.Ranks = ranks
		return meaning(text, strings.Repeat(hole1, len(ranks)), c)
	}
	// spelled has one column of the given bytes, and a skeleton of one hole and 99 dashes. With
	// the column sound, it gives "7" and the dashes.
	skeleton := MatchesPiece(StoredPiece([]byte(hole1+"-")), StoredPiece, FirstWay, Sequence{3, 98, 1})
	spelled := func(column string) []byte {
		return frame(Piece{Content: Join(FieldsHeader(0, 1, 101), skeleton.Content, []byte(column)), Data: Join([]byte("7"), Repeat("-", 99))})
	}
	const pictureAndParts = "\x01" + "\x01\x00\x00\x80" + "\x01\x02" + "\x01\x07"
	dashes := func(content string) []byte { return frame(Piece{Content: []byte(content), Data: Repeat("-", 100)}) }
	sound := storedFields(table(word))
	return []goldenFile{
		reservedFile("fields-in-version-3", Frame3Of(LoneBlock(sound)), "content tag 55"),
		reservedFile("escape-7", dashes("\x3f\x00"), "content tag 63"),
		corruptFile("fields-in-part", frame(inPlanes(sound, 1)), "only a whole block"),
		corruptFile("fields-with-group-matches-inside", frame(Piece{Data: Repeat("-", 100), Content: Fields{Columns: []Column{{}}}.Content(
			GroupOf().WithMatches(RunPiece('-', 1), StoredPiece, FirstWay, Sequence{1, 99, 1}).Last(), StoredPiece)}), "only a whole block"),
		corruptFile("nesting-too-deep-in-fields", frame(skeletonInFilters(6)), "too deeply"),

		corruptFile("fields-no-column", dashes("\x37\x00\x00\x64\x01-"), "fields have no column"),
		corruptFile("fields-skeleton-of-0", dashes("\x37\x00\x01\x00\x01-\x00\x00"), sizes),
		corruptFile("fields-skeleton-size-padded", dashes("\x37\x00\x01\xe4\x00\x01-\x00\x00"), varint),
		corruptFile("fields-skeleton-size-huge", dashes("\x37\x00\x01\xe4\x80\x80\x80\x10\x01-\x00\x00"), varint),
		corruptFile("fields-skeleton-over-4-MiB", frame(emptyEchoes(3, reference.MaxBlock-5)), varint),
		corruptFile("fields-parts-over-three-times", frame(emptyEchoes(81, 121)), sizes),
		corruptFile("fields-header-runs-past", dashes("\x37\x00\x01"), runsPast),
		corruptFile("fields-column-missing", dashes("\x37\x00\x02\x64\x01-\x00\x00"), runsPast),
		corruptFile("fields-picture-runs-past", spelled("\x01\x01\x00\x00\x01\x02\x00\x00\x80"), runsPast),
		corruptFile("fields-integers-missing", spelled("\x01\x01\x00\x00\x01\x01\x00\x00\x80\x01\x02"), runsPast),

		reservedFile("fields-integer-size-6", spelled("\x06\x01\x00\x00"+pictureAndParts), flags),
		reservedFile("fields-integer-size-7", spelled("\x07\x01\x00\x00"+pictureAndParts), flags),
		reservedFile("fields-reference-without-integers", meaning("7a", hole1+hole2, seven, changed(word, func(c *Column) { c.Reference = 1 })), flags),
		corruptFile("fields-source-0", spelled("\x21\x01\x00\x00\x00"+pictureAndParts), source),
		corruptFile("fields-source-past-columns", meaning("a", hole1, changed(word, func(c *Column) { c.Source = 2 })), source),
		corruptFile("fields-strings-of-0", spelled("\x41\x01\x00\x00\x00"+pictureAndParts), sizes),
		corruptFile("fields-no-integers", spelled("\x01\x01\x01\x00"+pictureAndParts), sizes),
		corruptFile("fields-integers-below-0", spelled("\x01\x01\x02\x00"+pictureAndParts), sizes),
		corruptFile("fields-base-padded", spelled("\x01\x01\x00\x80\x00"+pictureAndParts), "base is out of range"),
		corruptFile("fields-base-over-64-bits", spelled("\x01\x01\x00"+strings.Repeat("\x80", 9)+"\x02"+pictureAndParts), "base is out of range"),
		corruptFile("fields-reference-0", spelled("\x81\x01\x00\x00\x00\x00"+pictureAndParts), referenced),
		corruptFile("fields-reference-to-itself", spelled("\x81\x01\x00\x00\x01\x00"+pictureAndParts), referenced),
		corruptFile("fields-reference-to-later", meaning("77", hole1+hole2, changed(seven, func(c *Column) { c.Reference = 2 }), seven), referenced),
		corruptFile("fields-reference-to-strings", meaning("a7", hole1+hole2, word, changed(seven, func(c *Column) { c.Reference = 1 })), referenced),
		corruptFile("fields-no-picture", meaning("7", hole1, changed(seven, func(c *Column) { c.Pictures = nil })), pictures),
		corruptFile("fields-65-pictures", meaning("7", hole1, changed(seven, func(c *Column) { c.Pictures = slices.Repeat(c.Pictures, 65) })), pictures),
		corruptFile("fields-picture-of-0", printed("", Picture{}), picture),
		corruptFile("fields-picture-of-32", printed(strings.Repeat("x", 32), Picture{Text: strings.Repeat("x", 32)}), picture),
		corruptFile("fields-picture-drops-all", printed("7", Picture{Text: Digits(1, 0), Lead: 1, Trail: 1}), picture),
		corruptFile("fields-picture-lead-wraps", printed("7", Picture{Text: Digits(1, 0), Lead: 255, Trail: 1}), picture),
		corruptFile("fields-picture-byte-93", printed("07", Picture{Text: "\x93\x80"}), picture),

		corruptFile("fields-strings-do-not-end", spelled("\x40\x01\x03"+"\x01\x00"+"\x007\x008"), "strings do not end"),
		corruptFile("fields-hole-at-end", frame(Piece{Data: Repeat("-", 100), Content: Fields{Columns: []Column{{}}}.Content(
			MatchesPiece(StoredPiece([]byte("-\x00")), StoredPiece, FirstWay, Sequence{1, 99, 1}), StoredPiece)}), mismatch),
		corruptFile("fields-hole-of-column-0", meaning("a", hole1+"\x00\x00", word), mismatch),
		corruptFile("fields-hole-past-columns", meaning("a", hole1+hole2, word), mismatch),
		corruptFile("fields-too-few-values", meaning("aa", hole1+hole1, word), mismatch),
		corruptFile("fields-value-left-over", meaning("a", hole1, stringColumn("a", NewString, 2)), mismatch),
		corruptFile("fields-values-of-other-column", meaning("aa", hole1+hole1, word, word), mismatch),
		corruptFile("fields-result-too-short", meaning("a~", hole1, word), mismatch),
		corruptFile("fields-result-too-long", meaning("", hole1, word), mismatch),
		corruptFile("fields-too-few-strings", ranked("a", word, NewString, NewString), mismatch),
		corruptFile("fields-string-left-over", ranked("a", stringColumn("a|b"), NewString), "outnumber its values"),
		corruptFile("fields-echo-without-source", ranked("a", word, NewString, Echo), mismatch),
		corruptFile("fields-rank-before-any-string", ranked("aa", word, 2, NewString), mismatch),
		corruptFile("fields-rank-of-later-string", ranked("abb", stringColumn("a|b"), NewString, 3, NewString), mismatch),
		corruptFile("fields-rank-before-oldest-string", ranked("aa", changed(word, func(c *Column) { c.FromNewest = true }), NewString, 3), mismatch),
		corruptFile("fields-wide-rank-past-strings", ranked("aa", changed(word, func(c *Column) { c.WideRanks = true }), NewString, 258), mismatch),
		corruptFile("fields-too-few-numbers", ranked("77", seven, FirstPicture, FirstPicture), mismatch),
		corruptFile("fields-number-left-over", ranked("77", changed(numberColumn(1, 0, digit, 7, 8), func(c *Column) { c.Source = 1 }), FirstPicture, Echo), mismatch),
	}
}
