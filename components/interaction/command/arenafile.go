package command

import (
	"cmp"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/tactus-robotics/tactus/components/userfile"
)

// ReadArena reads the Markdown files that a competition publishes: names/names.md,
// maps/room_names.md, maps/location_names.md and objects/objects.md. They may also lie in dir itself,
// and the objects may be in files of other names in objects/.
func ReadArena(dir string) (*Arena, error) {
	if info, err := os.Stat(dir); err != nil || !info.IsDir() {
		return nil, userfile.Errorf(dir, 0, "this is not a folder; give the one that holds names/, maps/ and objects/")
	}
	a := new(Arena)
	var problems []error
	for _, part := range []struct {
		folder, file string
		parse        func(*Arena, string, string) error
	}{
		{"names", "names.md", parseNames},
		{"maps", "room_names.md", parseRooms},
		{"maps", "location_names.md", parseLocations},
		{"objects", "objects.md", parseObjects},
	} {
		for _, path := range arenaFiles(dir, part.folder, part.file) {
			text, err := userfile.ReadText(path)
			if err == nil {
				err = part.parse(a, path, string(text))
			}
			problems = append(problems, err)
		}
	}
	if err := errors.Join(problems...); err != nil {
		return nil, err
	}
	for i, l := range a.Locations { // the two files do not always agree on the plural
		for _, c := range a.Categories {
			if strings.EqualFold(l.Category, c.Singular) || strings.EqualFold(l.Category, c.Plural) {
				a.Locations[i].Category = c.Plural
			}
		}
	}
	return a, nil
}

// arenaFiles returns the files of one part. If there are none, it returns the usual path, for the error.
func arenaFiles(dir, folder, file string) (paths []string) {
	usual := filepath.Join(dir, folder, file)
	for _, path := range []string{usual, filepath.Join(dir, file)} {
		if _, err := os.Stat(path); !errors.Is(err, fs.ErrNotExist) {
			return []string{path}
		}
	}
	if folder != "maps" {
		entries, _ := os.ReadDir(filepath.Join(dir, folder)) // a missing folder is reported with the file
		for _, entry := range entries {
			if n := strings.ToLower(entry.Name()); strings.HasSuffix(n, ".md") && n != "readme.md" && n[0] != '.' {
				paths = append(paths, filepath.Join(dir, folder, entry.Name()))
			}
		}
	}
	if len(paths) == 0 {
		return []string{usual}
	}
	return paths
}

// A row is a line of a Markdown table, with the header of its table and the heading above that.
type row struct {
	line          int
	cells, header []string
	heading       string
}

var (
	ruler     = regexp.MustCompile(`^[\s|:]*-[-\s|:]*$`)
	comment   = regexp.MustCompile(`(?s)<!--.*?-->`)
	picture   = regexp.MustCompile(`!\[[^\]]*\]\([^)]*\)|<[^>]*>`)
	placeable = regexp.MustCompile(`(?i)\(\s*p\s*\)`)
	numbering = regexp.MustCompile(`^\d*\.?$`)
	title     = regexp.MustCompile(`(?i)^(|#|no\.?|id|number|image|(object ?|room ?|location ?|(fe)?male ?)?names?|(fe)?male|rooms?|locations?|objects?)$`)
	classLine = regexp.MustCompile(`(?i)^class\b:?\s*([^()]*[^()\s])\s*(?:\(\s*([^()]*?)\s*\))?`)
)

// tidy removes Markdown's emphasis and pictures, and turns underscores into spaces.
func tidy(cell string) string {
	cell = strings.NewReplacer(`\_`, " ", "_", " ", "*", "", "`", "", "\u200b", "", "\ufeff", "").Replace(picture.ReplaceAllString(cell, " "))
	return norm.NFC.String(strings.Join(strings.Fields(cell), " "))
}

// tableRows returns the rows of all the tables in a text, without their headers.
func tableRows(text string) (rows []row) {
	text = comment.ReplaceAllStringFunc(text, func(c string) string { return strings.Repeat("\n", strings.Count(c, "\n")) })
	var heading string
	var header []string
	lines := strings.Split(text, "\n")
	for i, line := range lines {
		line = strings.TrimSpace(line)
		if strings.HasPrefix(line, "#") {
			heading, header = tidy(strings.Trim(line, "#")), nil
		}
		if strings.HasPrefix(line, "#") || !strings.Contains(line, "|") || ruler.MatchString(line) {
			continue
		}
		cells := strings.Split(strings.TrimSuffix(strings.TrimPrefix(line, "|"), "|"), "|")
		for j := range cells {
			cells[j] = tidy(cells[j])
		}
		switch ruled := i+1 < len(lines) && strings.Contains(lines[i+1], "|") && ruler.MatchString(lines[i+1]); {
		case strings.Join(cells, "") == "":
		case header == nil && ruled, !slices.ContainsFunc(cells, func(c string) bool { return !title.MatchString(c) }):
			header = cells
		default:
			rows = append(rows, row{i + 1, cells, header, heading})
		}
	}
	return rows
}

// named returns a row's cells from its name on: those before it only number the row.
func (r row) named(file string) ([]string, error) {
	cells := r.cells
	for len(cells) > 0 && numbering.MatchString(cells[0]) {
		if cells = cells[1:]; len(cells) > 1 && cells[0] == "" {
			break // the next column is not the name
		}
	}
	if len(cells) == 0 || key(placeable.ReplaceAllString(cells[0], "")) == "" {
		return nil, userfile.Errorf(file, r.line, "this row has no name; give one, or remove the row")
	}
	return cells, nil
}

// eachRow calls use for each row of a file, which must have some.
func eachRow(file, text, what, example string, use func(r row, cells []string) error) error {
	rows := tableRows(text)
	if len(rows) == 0 {
		return userfile.Errorf(file, 0, "there are no %s here; list them in a Markdown table, in rows such as %q", what, example)
	}
	for _, r := range rows {
		cells, err := r.named(file)
		if err == nil {
			err = use(r, cells)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func appendNew[T comparable](list []T, value T) []T {
	if slices.Contains(list, value) {
		return list
	}
	return append(list, value)
}

func parseNames(a *Arena, file, text string) error {
	return eachRow(file, text, "names", "| Robin |", func(r row, cells []string) error {
		for i, cell := range cells { // some lists have a column for each sex
			column := len(r.cells) - len(cells) + i
			if key(cell) != "" && (i == 0 || column < len(r.header) && title.MatchString(r.header[column]) && !numbering.MatchString(cell)) {
				a.Names = appendNew(a.Names, cell)
			}
		}
		return nil
	})
}

func parseRooms(a *Arena, file, text string) error {
	return eachRow(file, text, "rooms", "| kitchen |", func(_ row, cells []string) error {
		a.Rooms = appendNew(a.Rooms, cells[0])
		return nil
	})
}

func parseLocations(a *Arena, file, text string) error {
	return eachRow(file, text, "locations", "| 1 | shelf (p) | snacks |", func(r row, cells []string) error {
		l := Location{Name: tidy(placeable.ReplaceAllString(cells[0], "")), Placement: slices.ContainsFunc(cells, placeable.MatchString)}
		column := slices.IndexFunc(r.header, func(h string) bool { return strings.Contains(strings.ToLower(h), "categor") })
		if column >= 0 && column < len(r.cells) {
			l.Category = r.cells[column]
		} else if column < 0 && len(cells) > 1 {
			l.Category = cells[1]
		}
		if i := slices.IndexFunc(a.Locations, func(other Location) bool { return other.Name == l.Name }); i >= 0 {
			a.Locations[i].Placement = a.Locations[i].Placement || l.Placement
		} else {
			a.Locations = append(a.Locations, l)
		}
		return nil
	})
}

func parseObjects(a *Arena, file, text string) error {
	return eachRow(file, text, "objects", "| cola | ![](cola.jpg) |", func(r row, cells []string) error {
		match := classLine.FindStringSubmatch(r.heading)
		if match == nil {
			return userfile.Errorf(file, r.line, "%s has no category; put a heading such as \"# Class drinks (drink)\" above its table", cells[0])
		}
		i := slices.IndexFunc(a.Categories, func(c Category) bool { return c.Plural == match[1] })
		if i < 0 {
			i, a.Categories = len(a.Categories), append(a.Categories, Category{Plural: match[1], Singular: cmp.Or(match[2], singular(match[1]))})
		}
		a.Categories[i].Objects = appendNew(a.Categories[i].Objects, cells[0])
		return nil
	})
}
