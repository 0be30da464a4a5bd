package command

// A Plan is what to do for one command. Steps says all of it; the rest describes the command.
type Plan struct {
	// Kind and Followups are the official command generator's names for the nearest of its
	// commands, such as "goToLoc" and "findObj". A parser may leave them empty.
	Kind      string   `json:"kind"`
	Followups []string `json:"followups"`
	// Entities are the arena's names, places, objects and categories, in the order spoken.
	Entities []string `json:"entities"`
	Steps    []Step   `json:"plan"`
}

// A Step is one use of a skill. It repeats the thing or person that it acts on, so that a step that
// fails can be explained, or its search begun again, from the step alone.
type Step struct {
	Skill    Skill    `json:"skill"`
	Place    string   `json:"place,omitempty"` // a room or location
	Thing    Thing    `json:"thing,omitzero"`
	Person   Person   `json:"person,omitzero"`
	Topic    Topic    `json:"topic,omitempty"`
	Property Property `json:"property,omitempty"`
	Trait    Trait    `json:"trait,omitempty"`
}

// A Skill is something that the robot can do, where it stands unless it says otherwise.
type Skill string

// The skills, with the fields of a Step that they use. A finding is what Report then says.
const (
	GoTo         Skill = "go_to"         // Place
	Return       Skill = "return"        // to the operator, who is then the person at hand
	FindObject   Skill = "find_object"   // Thing
	Pick         Skill = "pick"          // Thing: the one just found
	Put          Skill = "put"           // Thing: the one held; Place: where the robot stands
	HandOver     Skill = "hand_over"     // Thing: the one held; Person: the one at hand
	FindPerson   Skill = "find_person"   // Person, who is then at hand until the robot leaves
	Greet        Skill = "greet"         // Person
	Tell         Skill = "tell"          // Person, Topic
	Answer       Skill = "answer"        // Person, who asks a question
	Follow       Skill = "follow"        // Person; to Place, or without one until told to stop
	Guide        Skill = "guide"         // Person, Place
	CountObjects Skill = "count_objects" // Thing; gives a finding
	CountPeople  Skill = "count_people"  // Person; gives a finding
	Compare      Skill = "compare"       // Thing, Property; gives a finding
	Describe     Skill = "describe"      // Person, Trait; gives a finding
	Report       Skill = "report"        // Person
)

// A Thing is one of the arena's objects, or any of a category. The zero Thing is any object.
type Thing struct {
	Object   string `json:"object,omitempty"`
	Category string `json:"category,omitempty"` // its singular
}

// A Person is whoever fits every field that is set. The zero Person is anyone.
type Person struct {
	Operator bool    `json:"operator,omitempty"` // who gave the command
	Name     string  `json:"name,omitempty"`
	Gesture  Gesture `json:"gesture,omitempty"`
	Pose     Pose    `json:"pose,omitempty"`
	Color    string  `json:"color,omitempty"`   // of the garment, such as "gray"
	Garment  string  `json:"garment,omitempty"` // singular, such as "t shirt"
}

// A Gesture is what a person does with their arms.
type Gesture string

// The gestures.
const (
	Waving        Gesture = "waving"
	RaisingLeft   Gesture = "raising_left"
	RaisingRight  Gesture = "raising_right"
	PointingLeft  Gesture = "pointing_left"
	PointingRight Gesture = "pointing_right"
)

// A Pose is how a person holds their body.
type Pose string

// The poses.
const (
	Sitting  Pose = "sitting"
	Standing Pose = "standing"
	Lying    Pose = "lying"
)

// A Topic is something that the robot knows without looking.
type Topic string

// The topics.
const (
	Self            Topic = "self"
	Time            Topic = "time"
	Today           Topic = "today"
	Tomorrow        Topic = "tomorrow"
	DayOfWeek       Topic = "day_of_week"
	DayOfMonth      Topic = "day_of_month"
	TeamName        Topic = "team_name"
	TeamCountry     Topic = "team_country"
	TeamAffiliation Topic = "team_affiliation"
)

// A Property singles out one object among several.
type Property string

// The properties. "Largest" is Biggest.
const (
	Biggest  Property = "biggest"
	Smallest Property = "smallest"
	Heaviest Property = "heaviest"
	Lightest Property = "lightest"
	Thinnest Property = "thinnest"
)

// A Trait is what can be found out about a person.
type Trait string

// The traits.
const (
	NameTrait    Trait = "name"
	PoseTrait    Trait = "pose"
	GestureTrait Trait = "gesture"
)
