package fsmgen

import (
	"maps"
	"slices"
	"strings"

	"github.com/tactus-robotics/tactus/fsmgen/internal/gopkg"
)

// reportImports reports the imports that are unused or could not be loaded. The latter is a mistake
// in the spec only if something is known of the module that the spec is meant for.
func reportImports(m *component, d draft, pkg *gopkg.Package, loader *gopkg.Loader, r *report) {
	lines := slices.SortedFunc(maps.Values(d.imports), func(a, b importLine) int { return strings.Compare(a.name, b.name) })
	var unchecked []string
	for _, line := range lines {
		inPackage := func(c *component) bool { return c.written.importPath == line.path }
		switch err := pkg.Missing[line.path]; {
		case err == nil:
		case loader.Framework == "":
			unchecked = append(unchecked, line.name)
		case !line.listed && implicit[line.name] != "":
			r.warnf(line.at, "the uses of %s were not type-checked: %v; see that the go command works here", line.name, err)
		case loader.Borrowed && !strings.HasPrefix(line.path, tactusPath+"/"):
			r.warnf(line.at, "cannot load the package %s: %v; skipped: %s; correct the path, or run this in a module that requires it and Tactus",
				line.path, err, skippedChecks([]string{line.name}, m.namesBelow(inPackage), nil))
		default:
			r.errorf(line.at, "cannot load the package %s: %v; correct the path under imports, or add its module with go get", line.path, err)
		}
	}
	if loader.Framework == "" {
		reportNoTactus(m, unchecked, loader.Unavailable, r)
	}
	for _, item := range d.spec.Imports {
		if !slices.ContainsFunc(lines, func(line importLine) bool { return line.at == item.Place }) {
			r.warnf(item.Place, "nothing uses the import %s; remove it", item.Text)
		}
	}
}

// reportNoTactus warns of the checks that a spec goes without because Tactus's source was not found.
func reportNoTactus(m *component, unchecked []string, cause error, r *report) {
	s := m.spec
	for _, code := range s.code() {
		for _, ref := range code.refs() {
			if (ref.Name == "t" || find(s.Uses, ref.Name) != nil) && !slices.Contains(unchecked, ref.Name) {
				unchecked = append(unchecked, ref.Name)
			}
		}
	}
	handWritten := func(c *component) bool { return c.spec == nil && !c.unloaded() }
	if skipped := skippedChecks(unchecked, m.namesBelow((*component).unloaded), m.namesBelow(handWritten)); skipped != "" {
		r.warnf(s.Name.Place, "Tactus's source was not found (%v); skipped: %s; run this in a checkout of Tactus or a module that requires it, "+
			"or install tactus from a checkout that stays in place, without -trimpath", cause, skipped)
	}
}

// skippedChecks lists what was not checked, given the names without types, the components of which
// only the names are known, and those whose handles could not be followed.
func skippedChecks(untyped, unloaded, unfollowed []string) string {
	var skipped []string
	if len(untyped) > 0 {
		skipped = append(skipped, "Go type errors in the uses of "+strings.Join(untyped, ", "))
	}
	if len(unloaded) > 0 {
		skipped = append(skipped, "for "+strings.Join(unloaded, ", ")+": unknown and unhandled outcomes, unknown states and events, "+
			"a missing Start, endless waits, modulations whose result is used, and priority ties over what is driven inside")
	}
	if len(unfollowed) > 0 {
		skipped = append(skipped, "for "+strings.Join(unfollowed, ", ")+": priority ties over what is driven inside")
	}
	return strings.Join(skipped, "; ")
}

// namesBelow names the components that pick accepts, of all that a machine and its descendants use.
func (c *component) namesBelow(pick func(*component) bool) []string {
	var names []string
	for queue, i := []*component{c}, 0; i < len(queue); i++ {
		for _, used := range queue[i].uses {
			if slices.Contains(queue, used) {
				continue
			}
			if queue = append(queue, used); pick(used) {
				names = append(names, used.name())
			}
		}
	}
	slices.Sort(names)
	return slices.Compact(names)
}
