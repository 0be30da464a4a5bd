package command

import (
	"fmt"
	"slices"
	"strings"
	"unicode"
)

// grammarRules are the official generator's wordings, with some politeness, and short replies. A
// recognizer must choose among what it is given, so negations are there too.
const grammarRules = `public <utterance> = [robot] [please | could you [please] | can you [please] | [do] not | don't | never] <command> [please]
	| yes | no | stop | cancel | never mind | left | right | [from | to | <at>] the <place>;
<command> = (go | navigate) to the <place> [<then> (<find> <thing> <then> <take> it <then> <deliver> | (<find> <someone> | meet <name>) <then> <engage>)]
	| <take> <thing> from the <location> <then> <deliver>
	| <find> <thing> in the <room> <then> <take> it <then> <deliver>
	| (bring | give) me <thing> [from the <place>]
	| tell me how many (<things> [there] are on the <location> | <people> are in the <room> | people in the <room> are wearing <color> <garments>)
	| tell me what is the (biggest | largest | smallest | heaviest | lightest | thinnest) (object | <category>) on the <location>
	| (<find> | meet | greet | salute | say hello to | introduce yourself to) <anyone> <at> the <place> <then> (<engage> | <find> them in the <room>)
	| tell me the <trait> of the person <at> the <place>
	| tell the <trait> of the person <at> the <place> to the person <at> the <place>
	| (tell | say) <topic> to <anyone> <at> the <place>
	| answer the (question | quiz) of <anyone> <at> the <place>
	| follow <anyone> (from the <place> to | <at>) the <place>
	| <guide> <anyone> from the <place> to the <place>;
<deliver> = (put | place) it on the <location> | (bring | give | deliver) it to (me | <anyone> <at> the <place>);
<engage> = (tell | say) <topic> | answer a (question | quiz) | follow them [to the <place>] | <guide> them to the <place>;
<topic> = something about yourself | the time | what day is (today | tomorrow) | the day of the (week | month) | your team's (name | country | affiliation);
<anyone> = <name> | <someone>;
<someone> = (a | the) (<posed> person | person (<gesturing> | wearing (a | an) <color> <garment>));
<people> = <posed> (people | persons) | (people | persons) <gesturing>;
<posed> = waving | sitting | standing | lying;
<gesturing> = raising their (left | right) arm | pointing to the (left | right);
<trait> = name | pose | gesture;
<thing> = (a | an | the) (<object> | <category>);
<place> = <room> | <location>;
<find> = find | locate | look for;
<take> = take | get | grasp | fetch;
<guide> = guide | escort | lead | take;
<then> = and | then | and then;
<at> = in | at;
`

// Grammar returns, in JSGF, what a speech recognizer should listen for in this arena. It is much
// narrower than what English understands, which is what makes a small recognizer accurate.
func (a *Arena) Grammar() string {
	var locations, objects, singulars, plurals, garments []string
	for _, l := range a.Locations {
		locations = append(locations, l.Name)
	}
	for _, c := range a.Categories {
		objects, singulars, plurals = append(objects, c.Objects...), append(singulars, c.Singular), append(plurals, c.Plural)
	}
	for _, g := range english().values[garment] {
		if strings.HasSuffix(g, "s") {
			g += "e"
		}
		garments = append(garments, g+"s")
	}
	var out strings.Builder
	out.WriteString("#JSGF V1.0;\ngrammar commands;\n" + grammarRules)
	for _, rule := range []struct {
		name    string
		phrases []string
	}{
		{"name", a.Names}, {"room", a.Rooms}, {"location", locations}, {"object", objects}, {"category", singulars}, {"things", plurals},
		{"color", english().values[color]}, {"garment", english().values[garment]}, {"garments", garments},
	} {
		var choices []string
		for _, phrase := range rule.phrases {
			plain := slices.DeleteFunc(words(phrase), func(w string) bool { return unicode.IsPunct(rune(w[0])) && len(w) == 1 })
			if len(plain) > 0 {
				choices = appendNew(choices, strings.ReplaceAll(strings.Join(plain, " ")+" ", " s ", "s "))
			}
		}
		if len(choices) == 0 {
			choices = []string{"<VOID>"}
		}
		fmt.Fprintf(&out, "<%s> = %s;\n", rule.name, strings.TrimSpace(strings.Join(choices, "| ")))
	}
	return out.String()
}
