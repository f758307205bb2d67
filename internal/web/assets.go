package web

import (
	"bytes"
	"crypto/sha256"
	"embed"
	"fmt"
	"io/fs"
	"iter"
	"net/http"
	"time"
)

//go:embed locales templates assets
var sharedFiles embed.FS

// glob lists the shared files that match and then the site's own, so that the site has the last word.
func (s *Site) glob(pattern string) iter.Seq2[fs.FS, string] {
	return func(yield func(fs.FS, string) bool) {
		for _, folder := range []fs.FS{sharedFiles, s.Files} {
			names, _ := fs.Glob(folder, pattern)
			for _, name := range names {
				if !yield(folder, name) {
					return
				}
			}
		}
	}
}

// digestAssets changes with any asset, so that browsers may keep them for good.
func (s *Site) digestAssets() string {
	digest := sha256.New()
	for folder, name := range s.glob("assets/*") {
		content, _ := fs.ReadFile(folder, name)
		digest.Write(content)
	}
	return fmt.Sprintf("%.6x", digest.Sum(nil))
}

func (v *Visit) asset() error {
	name := "assets/" + v.R.PathValue("name")
	content, err := fs.ReadFile(v.Files, name)
	if err != nil {
		content, err = sharedFiles.ReadFile(name)
	}
	if err != nil {
		return ErrNoSuchPage
	}
	if v.R.URL.Query().Get("v") == v.assetsVersion() {
		v.W.Header().Set("Cache-Control", "public, max-age=31536000, immutable")
	}
	http.ServeContent(v.W, v.R, name, time.Time{}, bytes.NewReader(content))
	return nil
}
