package convert

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"golang.org/x/text/width"

	"github.com/tactus-robotics/tactus/fsmgen"
	"github.com/tactus-robotics/tactus/fsmgen/edit"
	"github.com/tactus-robotics/tactus/fsmgen/layout"
)

// Sizes in the picture, in pixels. All text is in a fixed-width font, so its size is known.
const (
	headingSize          = 18
	titleSize, smallSize = 14, 11
	letterWidth          = 0.61 // of the font's size
	lineHeight           = 14
	leastBoxWidth        = 120
	titleHeight          = 40
	chipHeight, chipGap  = 18, 4
	chipRowWidth         = 170
	padding              = 12
	startLength          = 34 // of the arrow into the initial state
)

// Text is cut to these numbers of letters and lines.
const titleLetters, labelLetters, labelLines = 40, 28, 3

func textWidth(text string, size float64) float64 {
	letters := 0
	for _, r := range text {
		if letters++; width.LookupRune(r).Kind() == width.EastAsianWide || width.LookupRune(r).Kind() == width.EastAsianFullwidth {
			letters++
		}
	}
	return float64(letters) * size * letterWidth
}

// A scene is a diagram with all its places.
type scene struct {
	boxes []box
	links []link
}

type box struct {
	node
	rect
	chips []chip
}

// A chip names a component inside a box. Its centre is relative to the box's top centre.
type chip struct {
	rect
	text   string
	driven bool
}

func newChip(name string, driven bool) chip {
	text := shorten(oneLine(name), labelLetters)
	return chip{rect{size: complex(textWidth(text, smallSize)+padding, chipHeight)}, text, driven}
}

// A link draws all the arrows from one box to another.
type link struct {
	arrow
	lines []string
	path  curve
	tag   rect // of the label
}

// newScene places a machine's parts. It spreads the drawing until no label overlaps anything.
func newScene(doc edit.Document) *scene {
	const (
		spreadStep         = 1.12
		mostSpread         = 3
		mostSpreadForLines = 1.3 // a label that only touches a line is not worth more
		mostRoutings       = 4000
	)
	d, s := newDiagram(doc), &scene{}
	if slices.ContainsFunc(d.nodes, func(n node) bool { return n.name == fsmgen.Previous }) {
		doc.Outcomes = append(slices.Clip(doc.Outcomes), fsmgen.Previous)
	}
	centres := layout.Arrange(doc)
	for _, n := range d.nodes {
		s.boxes = append(s.boxes, newBox(n))
	}
	s.bundle(d.arrows)
	for spread, routings := 1.0, 0; ; spread *= spreadStep {
		for i, b := range s.boxes {
			const farthest = 1e5 // px, which bounds the work for a stray position
			at := centres[b.name]
			s.boxes[i].centre = complex(max(-farthest, min(at[0], farthest))*spread, max(-farthest, min(at[1], farthest))*spread)
		}
		overlaps, touches := s.route()
		if routings += len(s.links); !overlaps && (!touches || spread > mostSpreadForLines) || spread > mostSpread || routings > mostRoutings {
			return s
		}
	}
}

func newBox(n node) box {
	b := box{node: n}
	b.title = shorten(n.title, titleLetters)
	w, h := textWidth(b.title, titleSize)+3*padding, float64(titleHeight)
	if n.kind == stateNode {
		w = max(w, leastBoxWidth)
	}
	var rows [][]chip
	var widths []float64
	for i, name := range slices.Concat(n.drives, n.reads) {
		c := newChip(name, i < len(n.drives))
		if last := len(rows) - 1; last < 0 || widths[last]+real(c.size) > max(w-padding, chipRowWidth) {
			rows, widths = append(rows, nil), append(widths, -chipGap)
		}
		last := len(rows) - 1
		c.centre = complex(widths[last]+chipGap+real(c.size)/2, 0)
		rows[last], widths[last] = append(rows[last], c), widths[last]+chipGap+real(c.size)
	}
	for i, row := range rows {
		for _, c := range row {
			c.centre += complex(-widths[i]/2, h+chipHeight/2-2*chipGap)
			b.chips = append(b.chips, c)
		}
		w, h = max(w, widths[i]+2*padding), h+chipHeight+chipGap
	}
	b.size = complex(math.Ceil(w), h)
	return b
}

// bundle makes one link of the arrows that join the same boxes in the same direction.
func (s *scene) bundle(arrows []arrow) {
	index := map[[2]int]int{}
	for _, a := range arrows {
		i, known := index[[2]int{a.from, a.to}]
		if !known {
			index[[2]int{a.from, a.to}], s.links = len(s.links), append(s.links, link{arrow: a, lines: wrap(a.label)})
			continue
		}
		l := &s.links[i]
		l.label, l.lines = l.label+"\n"+a.label, append(l.lines, wrap("or "+cmp.Or(a.label, "else"))...)
	}
	for i, l := range s.links {
		widest := 0.0
		for _, line := range l.lines {
			widest = max(widest, textWidth(line, smallSize))
		}
		s.links[i].tag.size = complex(widest+chipGap*2, float64(len(l.lines)*lineHeight+chipGap))
	}
}

// wrap breaks a label into lines, where it can behind a space or a dot.
func wrap(label string) (lines []string) {
	rest := []rune(label)
	for len(rest) > labelLetters && len(lines) < labelLines-1 {
		end := labelLetters
		for _, mark := range ". " { // a space is better
			for i := labelLetters / 3; i < labelLetters; i++ {
				if rest[i] == mark {
					end = i + 1
				}
			}
		}
		lines, rest = append(lines, strings.TrimSpace(string(rest[:end]))), rest[end:]
	}
	if len(rest) > 0 {
		lines = append(lines, shorten(strings.TrimSpace(string(rest)), labelLetters))
	}
	return lines
}
