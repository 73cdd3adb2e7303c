package aifv_test

import (
	"go/ast"
	"go/parser"
	"go/token"
	"reflect"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/aifvzip/aifvzip/aifv"
)

// go doc shows no fields for an alias, so its comment must.
func TestTheCommentOfOffsetErrorListsItsFields(t *testing.T) {
	file, err := parser.ParseFile(token.NewFileSet(), "errors.go", nil, parser.ParseComments)
	require.NoError(t, err)
	var comment string
	for _, declaration := range file.Decls {
		if d, ok := declaration.(*ast.GenDecl); ok && d.Tok == token.TYPE && d.Specs[0].(*ast.TypeSpec).Name.Name == "OffsetError" {
			comment = d.Doc.Text()
		}
	}
	for _, field := range reflect.VisibleFields(reflect.TypeFor[aifv.OffsetError]()) {
		require.Regexp(t, `\t`+field.Name+` +`+field.Type.String(), comment)
	}
}
