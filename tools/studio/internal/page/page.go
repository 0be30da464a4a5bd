// Package page holds the studio's page: ES modules, served as they are.
package page

import "embed"

// Files is the page, from index.html down.
//
//go:embed index.html icon.svg style js
var Files embed.FS
