package convert

import (
	"fmt"
	"math"
	"math/cmplx"
	"slices"

	"github.com/tactus-robotics/tactus/fsmgen/edit"
)

// The picture's colours.
const (
	paper, ink, faintInk     = "#ffffff", "#1c2430", "#5b6675"
	stateFill, stateEdge     = "#f3f6fb", "#44566f"
	outcomeFill, outcomeEdge = "#eaf6ee", "#2c7a4b"
	drivenColour, readInk    = "#b4500f", "#1f62b0"
)

// Its type and lines, in pixels.
const (
	fonts         = "ui-monospace, Menlo, Consolas, 'DejaVu Sans Mono', 'Liberation Mono', monospace"
	margin        = 24
	headingHeight = 44
	cornerRadius  = 10
	arrowLength   = 10
	lineWidth     = "1.4"
	dashes        = "5 4"
)

func px(x float64) string { return decimal(math.Round(x*10) / 10) }

func pair(p complex128) string { return px(real(p)) + "," + px(imag(p)) }

func rectElement(r rect, radius float64, attrs ...string) *element {
	corner := r.centre - r.size/2
	return newElement("rect", "x", px(real(corner)), "y", px(imag(corner)), "width", px(real(r.size)), "height", px(imag(r.size)), "rx", px(radius)).set(attrs...)
}

// textElement centres a line of text on a point.
func textElement(text string, at complex128, size float64, attrs ...string) *element {
	const baseline = 0.35 // of the size, below the middle
	return newElement("text", "x", px(real(at)), "y", px(imag(at)+baseline*size), "font-size", px(size)).set(attrs...).saying(text)
}

func writeSVG(doc edit.Document) []byte {
	s, title := newScene(doc), shorten(oneLine(doc.Name), titleLetters)
	heading := s.heading(title)
	frame := s.bounds()
	frame.size += complex(max(0, real(heading.size)-real(frame.size)), headingHeight)
	frame.centre -= headingHeight / 2 * 1i
	corner := frame.centre - frame.size/2
	frame = frame.grown(margin)
	svg := newElement("svg", "xmlns", "http://www.w3.org/2000/svg", "width", px(real(frame.size)), "height", px(imag(frame.size)),
		"viewBox", pair(frame.centre-frame.size/2)+" "+pair(frame.size), "font-family", fonts, "text-anchor", "middle", "fill", ink, "role", "img")
	svg.add(newElement("title").saying(title), rectElement(frame, 0, "fill", paper))
	svg.add(textElement(title, corner+complex(textWidth(title, headingSize)/2, chipHeight/2), headingSize, "font-weight", "bold"))
	for _, c := range heading.chips {
		svg.add(c.draw(corner)...)
	}
	for _, l := range s.links {
		svg.add(drawArrow(l.path, l.wide))
	}
	for _, b := range s.boxes {
		svg.add(b.draw())
	}
	for _, l := range s.links {
		if len(l.lines) > 0 {
			svg.add(l.drawLabel())
		}
	}
	return svg.document()
}

// heading returns the room for the title, with a legend of the chips beside it if there are any.
func (s *scene) heading(title string) (b box) {
	b.size = complex(textWidth(title, headingSize)+margin, 0)
	if slices.ContainsFunc(s.boxes, func(b box) bool { return len(b.chips) > 0 }) {
		for _, c := range []chip{newChip("driven", true), newChip("read", false)} {
			c.centre = b.size + c.size/2
			b.chips, b.size = append(b.chips, c), b.size+complex(real(c.size)+chipGap, 0)
		}
	}
	return b
}

func (s *scene) bounds() rect {
	var all []rect
	for _, b := range s.boxes {
		if all = append(all, b.rect); b.initial {
			all = append(all, b.start())
		}
	}
	for _, l := range s.links {
		for _, dot := range l.path.dots() {
			all = append(all, rect{centre: dot})
		}
		if len(l.lines) > 0 {
			all = append(all, l.tag)
		}
	}
	var low, high complex128
	for i, r := range all {
		from, to := r.centre-r.size/2, r.centre+r.size/2
		if i == 0 {
			low, high = from, to
		}
		low, high = complex(min(real(low), real(from)), min(imag(low), imag(from))), complex(max(real(high), real(to)), max(imag(high), imag(to)))
	}
	return rect{(low + high) / 2, high - low}
}

func drawArrow(c curve, dashed bool) *element {
	line := newElement("path", "d", fmt.Sprintf("M%s C%s %s %s", pair(c[0]), pair(c[1]), pair(c[2]), pair(c[3])),
		"fill", "none", "stroke", faintInk, "stroke-width", lineWidth)
	if dashed {
		line.set("stroke-dasharray", dashes)
	}
	back := cmplx.Rect(arrowLength, cmplx.Phase(c[2]-c[3]))
	head := newElement("polygon", "points", pair(c[3])+" "+pair(c[3]+back*(1+0.45i))+" "+pair(c[3]+back*(1-0.45i)), "fill", faintInk)
	return newElement("g", "class", "arrow").add(line, head)
}

func (b box) draw() *element {
	g := newElement("g", "class", "node").add(newElement("title").saying(oneLine(b.name)))
	weight := "bold"
	switch b.kind {
	case stateNode:
		g.add(rectElement(b.rect, cornerRadius, "fill", stateFill, "stroke", stateEdge, "stroke-width", lineWidth))
	case outcomeNode:
		g.add(rectElement(b.rect, titleHeight/2, "fill", outcomeFill, "stroke", outcomeEdge, "stroke-width", lineWidth),
			rectElement(b.grown(-chipGap), titleHeight/2-chipGap, "fill", "none", "stroke", outcomeEdge))
	case pseudoNode:
		weight = ""
		g.add(rectElement(b.rect, cornerRadius, "fill", paper, "stroke", faintInk, "stroke-dasharray", dashes))
	}
	top := b.centre - complex(0, imag(b.size)/2)
	g.add(textElement(b.title, top+titleHeight/2*1i, titleSize, "font-weight", weight))
	for _, c := range b.chips {
		g.add(c.draw(top)...)
	}
	if b.initial {
		const radius = 6
		from, to := b.start().centre-startLength/2+radius, b.start().centre+startLength/2
		g.add(drawArrow(curve{from, from, from, to}, false), rectElement(rect{from, 2 * complex(radius, radius)}, radius, "fill", ink))
	}
	return g
}

// draw fills the chip of a component that is driven, and outlines that of one that is read.
func (c chip) draw(origin complex128) []*element {
	c.centre += origin
	if c.driven {
		return []*element{rectElement(c.rect, chipGap, "fill", drivenColour), textElement(c.text, c.centre, smallSize, "fill", paper)}
	}
	return []*element{rectElement(c.rect, chipHeight/2, "fill", paper, "stroke", readInk), textElement(c.text, c.centre, smallSize, "fill", readInk)}
}

func (l link) drawLabel() *element {
	g := newElement("g", "class", "label").add(newElement("title").saying(l.label), rectElement(l.tag, chipGap, "fill", paper))
	for i, line := range l.lines {
		g.add(textElement(line, l.tag.centre+complex(0, (float64(i)-float64(len(l.lines)-1)/2)*lineHeight), smallSize))
	}
	return g
}
