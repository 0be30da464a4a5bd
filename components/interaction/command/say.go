package command

import (
	"cmp"
	"strings"
)

var gestureWords = map[Gesture]string{
	Waving: "waving", RaisingLeft: "raising their left arm", RaisingRight: "raising their right arm",
	PointingLeft: "pointing to the left", PointingRight: "pointing to the right",
}

var topicWords = map[Topic]string{
	Self: "something about myself", Time: "the time", Today: "what day it is today", Tomorrow: "what day it is tomorrow",
	DayOfWeek: "the day of the week", DayOfMonth: "the day of the month",
	TeamName: "my team's name", TeamCountry: "my team's country", TeamAffiliation: "my team's affiliation",
}

// String is the plan as the robot says it to the operator.
func (p Plan) String() string {
	if len(p.Steps) == 0 {
		return "I will do nothing."
	}
	var phrases []string
	for _, step := range p.Steps {
		phrases = append(phrases, step.String())
	}
	return "I will " + list(phrases, "and") + "."
}

// String is the step as it goes after "I will" or "I could not".
func (s Step) String() string {
	thing, them := "the "+s.Thing.String(), cmp.Or(s.Person.Name, "them")
	if s.Person.Operator {
		them = "you"
	}
	switch s.Skill {
	case GoTo:
		return "go to the " + s.Place
	case Return:
		return "come back to you"
	case FindObject:
		if s.Thing.Object == "" {
			return "find " + indefinite(s.Thing.String())
		}
		return "find " + thing
	case Pick:
		return "pick up " + thing
	case Put:
		return "put " + thing + " on the " + s.Place
	case HandOver:
		return "hand " + thing + " to " + them
	case FindPerson:
		return "find " + s.Person.String()
	case Greet:
		return "greet " + them
	case Tell:
		return "tell " + them + " " + topicWords[s.Topic]
	case Answer:
		return "answer a question from " + them
	case Follow, Guide:
		if s.Place == "" {
			return string(s.Skill) + " " + them
		}
		return string(s.Skill) + " " + them + " to the " + s.Place
	case CountObjects:
		return "count every " + s.Thing.String()
	case CountPeople:
		return "count the people" + s.Person.looks()
	case Compare:
		return "find the " + string(s.Property) + " " + s.Thing.String()
	case Describe:
		return "find out their " + string(s.Trait)
	case Report:
		return "tell " + them + " what I found"
	}
	return string(s.Skill)
}

// String names the thing, without an article.
func (t Thing) String() string { return cmp.Or(t.Object, t.Category, "object") }

// String describes the person, as the robot says it to the operator.
func (p Person) String() string {
	if p.Operator {
		return "you"
	}
	return cmp.Or(p.Name, "the person") + p.looks()
}

// looks describes all but the name. Unless it is empty, it starts with a space.
func (p Person) looks() string {
	var parts []string
	if p.Pose != "" {
		parts = append(parts, string(p.Pose))
	}
	if p.Gesture != "" {
		parts = append(parts, gestureWords[p.Gesture])
	}
	if p.Garment != "" {
		parts = append(parts, "wearing "+indefinite(strings.TrimSpace(p.Color+" "+p.Garment)))
	} else if p.Color != "" {
		parts = append(parts, "wearing "+p.Color)
	}
	if len(parts) == 0 {
		return ""
	}
	return " " + list(parts, "and")
}

func indefinite(noun string) string {
	if strings.IndexAny(noun, "aeiou") == 0 {
		return "an " + noun
	}
	return "a " + noun
}

// list joins phrases as "a, b and c".
func list(phrases []string, conjunction string) string {
	if last := len(phrases) - 1; last > 0 {
		return strings.Join(phrases[:last], ", ") + " " + conjunction + " " + phrases[last]
	}
	return strings.Join(phrases, "")
}
