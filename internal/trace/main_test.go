package main

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/aifvzip/aifvzip/internal/content"
	"github.com/aifvzip/aifvzip/internal/datagen"
)

func TestTraceShowsWrittenAndPassedPlans(t *testing.T) {
	var out strings.Builder
	trace(&out, datagen.New(1).Walks(50000, 2, 1, 90), content.Options{Level: content.DefaultLevel, Trees: 1}, 1)
	assert.Regexp(t, `(?m)^ +50000( +\d+){3}  planes .*Step:delta`, out.String())
	assert.Regexp(t, `(?m)^ +50000( +\d+){2} +-  coded$`, out.String())
	assert.Regexp(t, `(?m)^ +25000( +\d+){3}    coded$`, out.String())
}
