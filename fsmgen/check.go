package fsmgen

import "github.com/tactus-robotics/tactus/components/userfile"

// Check returns all the problems of some specs, warnings included, in the order of their places.
//
// It type-checks each spec with the Go files of its folder, whether or not generated files are
// current, and for that runs the go command. A warning says what could not be checked.
func Check(paths ...string) userfile.Problems {
	w, all := newWorkspace(), userfile.Problems{}
	for _, path := range paths {
		spec, problems := readLeniently(path)
		all = append(all, w.checkParsed(spec, problems)...)
	}
	return all
}

// CheckText is [Check] for a spec whose text has not been saved to its path.
func CheckText(path string, data []byte) userfile.Problems {
	return newWorkspace().checkParsed(parse(path, data))
}

func (w *workspace) checkParsed(spec *Spec, problems userfile.Problems) userfile.Problems {
	if spec != nil {
		problems = append(problems, w.check(spec, true)...)
	}
	return problems.Sorted()
}

// check finds the problems that parsing does not.
func (w *workspace) check(s *Spec, withTypes bool) userfile.Problems {
	r := &report{file: s.File}
	checkScopes(s, r)
	checkFlow(s, r)
	m := &component{spec: s}
	if withTypes {
		m = w.checkTypes(s, r)
		checkWaits(m, r)
	}
	checkCalls(m, r)
	checkChildren(m, r)
	checkConflicts(m, r)
	return r.problems
}
