package command

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/tactus-robotics/tactus/components/userfile"
)

var (
	kinds = strings.Fields(`goToLoc takeObjFromPlcmt findObjInRoom bringMeObjFromPlcmt countObjOnPlcmt tellObjPropOnPlcmt
		tellCatPropOnPlcmt findPrsInRoom meetPrsAtBeac greetNameInRm greetClothDscInRm meetNameAtLocThenFindInRm countPrsInRoom
		countClothPrsInRoom tellPrsInfoInLoc tellPrsInfoAtLocToPrsAtLoc talkInfoToGestPrsInRoom answerToGestPrsInRoom
		followNameFromBeacToRoom followPrsAtLoc guideNameFromBeacToBeac guidePrsFromBeacToBeac guideClothPrsFromBeacToBeac`)
	followups = strings.Fields(`findObj findPrs meetName takeObj placeObjOnPlcmt deliverObjToMe deliverObjToPrsInRoom
		deliverObjToNameAtBeac talkInfo answerQuestion followPrs followPrsToRoom guidePrsToBeacon`)
)

// fields gives the fields of a Step that each skill must have, and those that it may have.
var fields = map[Skill]struct{ must, may string }{
	GoTo: {"place", ""}, Return: {},
	FindObject: {"", "thing"}, Pick: {"", "thing"}, Put: {"place", "thing"}, HandOver: {"", "thing person"},
	FindPerson: {"", "person"}, Greet: {"", "person"}, Tell: {"topic", "person"}, Answer: {"", "person"},
	Follow: {"", "person place"}, Guide: {"place", "person"},
	CountObjects: {"", "thing"}, CountPeople: {"", "person"}, Compare: {"property", "thing"},
	Describe: {"trait", "person"}, Report: {"", "person"},
}

// Validate returns an error unless the plan names only what the arena has, and each step can follow
// those before it: a robot with one hand picks what it has found, speaks to someone who is there,
// and ends with an empty hand and no finding untold. It starts before the operator.
func (p Plan) Validate(a *Arena) error {
	if len(p.Steps) == 0 {
		return errors.New("the plan has no steps")
	}
	var spelled []string
	for _, e := range a.entities() {
		spelled = append(spelled, e.entity)
	}
	problems := []error{oneOf("kind", p.Kind, kinds...)}
	for _, followup := range p.Followups {
		problems = append(problems, oneOf("follow-up", followup, followups...))
	}
	for _, entity := range p.Entities {
		problems = append(problems, oneOf("entity", entity, spelled...))
	}
	if err := errors.Join(problems...); err != nil {
		return err
	}
	now := situation{with: &Person{Operator: true}}
	for i, step := range p.Steps {
		err := errors.Join(step.checkFields(), step.checkValues(a))
		if err == nil {
			err = now.advance(step, a)
		}
		if err != nil {
			return fmt.Errorf("step %d (%s): %w", i+1, step.Skill, err)
		}
	}
	switch {
	case now.held != nil:
		return fmt.Errorf("the plan ends with the %s in the hand; add put or hand_over", now.held)
	case now.finding:
		return errors.New("the plan ends with a finding untold; add report")
	}
	return nil
}

// oneOf returns an error unless a value is empty or among the known ones.
func oneOf[T ~string](what string, value T, known ...T) error {
	if value == "" || slices.Contains(known, value) {
		return nil
	}
	var options []string
	for _, k := range known {
		options = append(options, string(k))
	}
	slices.Sort(options)
	return fmt.Errorf("there is no %s %q; %s", what, value, userfile.Suggest(string(value), options))
}

func keys[K comparable, V any](m map[K]V) (all []K) {
	for k := range m {
		all = append(all, k)
	}
	return all
}

func (s Step) checkFields() error {
	uses, known := fields[s.Skill]
	if s.Skill == "" {
		return errors.New("it has no skill")
	} else if !known {
		return oneOf("skill", s.Skill, keys(fields)...)
	}
	for _, field := range []struct {
		name string
		set  bool
	}{
		{"place", s.Place != ""}, {"thing", s.Thing != Thing{}}, {"person", s.Person != Person{}},
		{"topic", s.Topic != ""}, {"property", s.Property != ""}, {"trait", s.Trait != ""},
	} {
		if must := uses.must == field.name; must && !field.set {
			return fmt.Errorf("it needs a %s", field.name)
		} else if field.set && !must && !strings.Contains(uses.may, field.name) {
			return fmt.Errorf("it takes no %s", field.name)
		}
	}
	return nil
}

func (s Step) checkValues(a *Arena) error {
	places := slices.Clone(a.Rooms)
	for _, l := range a.Locations {
		places = append(places, l.Name)
	}
	var objects, categories []string
	for _, c := range a.Categories {
		categories = append(categories, c.Singular)
		if s.Thing.Category == "" || s.Thing.Category == c.Singular {
			objects = append(objects, c.Objects...)
		}
	}
	return errors.Join(
		oneOf("place", s.Place, places...),
		oneOf("category", s.Thing.Category, categories...),
		oneOf("object", s.Thing.Object, objects...),
		oneOf("name", s.Person.Name, a.Names...),
		oneOf("gesture", s.Person.Gesture, keys(gestureWords)...),
		oneOf("pose", s.Person.Pose, Sitting, Standing, Lying),
		oneOf("color", s.Person.Color, english().values[color]...),
		oneOf("garment", s.Person.Garment, english().values[garment]...),
		oneOf("topic", s.Topic, keys(topicWords)...),
		oneOf("property", s.Property, Biggest, Smallest, Heaviest, Lightest, Thinnest),
		oneOf("trait", s.Trait, NameTrait, PoseTrait, GestureTrait),
	)
}

// A situation is what holds between two steps if all went well.
type situation struct {
	at          string
	found, held *Thing
	with        *Person
	finding     bool
}

// advance applies a step, or says which of its preconditions does not hold.
func (now *situation) advance(s Step, a *Arena) error {
	switch s.Skill {
	case HandOver, Greet, Tell, Answer, Follow, Guide, Describe, Report:
		if now.with == nil || *now.with != s.Person {
			return errors.New("that person is not at hand; put find_person or return before it")
		}
	}
	switch s.Skill {
	case GoTo:
		now.at, now.found, now.with = s.Place, nil, nil
	case Return:
		now.at, now.found, now.with = "", nil, &Person{Operator: true}
	case Follow, Guide:
		now.at, now.found = s.Place, nil
	case FindPerson:
		now.with = &s.Person
	case FindObject:
		now.found = &s.Thing
	case Pick:
		if now.held != nil {
			return fmt.Errorf("the hand still holds the %s; put that down first", now.held)
		} else if now.found == nil || *now.found != s.Thing {
			return fmt.Errorf("the %s has not been found; put find_object before it", s.Thing)
		}
		now.found, now.held = nil, &s.Thing
	case Put, HandOver:
		switch {
		case now.held == nil || *now.held != s.Thing:
			return fmt.Errorf("the %s is not in the hand; put pick before it", s.Thing)
		case s.Skill == Put && !a.takesObjects(s.Place):
			return fmt.Errorf("the %s takes no objects; use a location that is marked (p)", s.Place)
		case s.Skill == Put && now.at != s.Place:
			return fmt.Errorf("the robot is not at the %s; put go_to before it", s.Place)
		}
		now.held = nil
	case CountObjects, CountPeople, Compare, Describe:
		if now.finding {
			return errors.New("an earlier finding is untold; put report before it")
		}
		now.finding = true
	case Report:
		if !now.finding {
			return errors.New("there is no finding; count, compare or describe before it")
		}
		now.finding = false
	}
	return nil
}
