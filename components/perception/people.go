package perception

import (
	"cmp"
	"slices"
	"time"

	"github.com/tactus-robotics/tactus/components/navigation"
	"github.com/tactus-robotics/tactus/components/navigation/grid"
	"github.com/tactus-robotics/tactus/components/perception/legs"
	"github.com/tactus-robotics/tactus/components/spatial"
	"github.com/tactus-robotics/tactus/scheduler"
)

const (
	trackerRate   = 10  // Hz
	trackGate     = 0.5 // m that a person is looked for around where they were
	trackGain     = 0.5 // share of a new sighting in the position, which evens out the strides
	leastSights   = 3   // certain ones, before a track is a person
	trackLifetime = time.Second
	// doubtLifetime is how long a track lasts on uncertain sights alone. It rids the tracker of a
	// box whose corner once looked like a leg.
	doubtLifetime = 3 * time.Second
	// strangerTime is how long the companion must be gone before a bystander is taken for them.
	strangerTime = 10 * time.Second
)

// A Person is someone whom the lidar sees.
type Person struct {
	ID       int // stays the same for as long as they stay in sight
	Position spatial.Vec2
	Distance float64 // from the lidar
}

// PersonTracker finds legs in the scan where the map shows nothing, and follows them from scan to scan.
//
// Modulation: Accompany. Results: People, Nearest, Within, Companion, CompanionWithin. It reads
// Scanner at 10 Hz. It takes three scans to see someone, and a second to lose them.
type PersonTracker struct {
	scanner scheduler.Handle[navigation.Scanner]
	field   *grid.Field

	taken  time.Duration
	lastID int
	tracks []track
	people []Person

	accompanying bool
	companion    Person // ID 0 until there is one
	inSight      bool
	lastSight    time.Duration
}

type track struct {
	Person
	seen, certain time.Duration
	sights        int
	stranger      bool // seen at the same time as the companion, so not them
}

// AddPersonTracker adds the component, for the clearances of a map.
func AddPersonTracker(s *scheduler.Scheduler, field *grid.Field, scanner scheduler.Handle[navigation.Scanner]) scheduler.Handle[PersonTracker] {
	return scheduler.Add(s, "PersonTracker", &PersonTracker{scanner: scanner, field: field, taken: -1}, scheduler.Rate(trackerRate))
}

// Accompany makes the nearest person the companion. If they go out of sight, the next person to
// come into sight is taken for them, and after 10 s the nearest.
func (p *PersonTracker) Accompany() { p.accompanying, p.companion, p.inSight = true, Person{}, false }

// People are those in sight, nearest first. The next step overwrites the slice.
func (p *PersonTracker) People() []Person { return p.people }

// Nearest is the nearest person in sight, or the zero Person.
func (p *PersonTracker) Nearest() Person {
	if len(p.people) == 0 {
		return Person{}
	}
	return p.people[0]
}

// Within reports whether anyone is in sight within a distance.
func (p *PersonTracker) Within(distance float64) bool {
	return len(p.people) > 0 && p.people[0].Distance <= distance
}

// Companion is the accompanied person, as last seen, and whether they are in sight.
func (p *PersonTracker) Companion() (person Person, inSight bool) { return p.companion, p.inSight }

// CompanionWithin reports whether the companion is in sight within a distance.
func (p *PersonTracker) CompanionWithin(distance float64) bool {
	return p.inSight && p.companion.Distance <= distance
}

// Step updates the tracks from a new scan.
func (p *PersonTracker) Step(t *scheduler.Tick) error {
	scan := p.scanner.Read(t)
	if err := p.scanner.Fault(t); err != nil {
		return err
	}
	p.tracks = slices.DeleteFunc(p.tracks, func(k track) bool {
		return t.Now()-k.seen > trackLifetime || t.Now()-k.certain > doubtLifetime
	})
	if scan.Taken() != p.taken {
		p.taken = scan.Taken()
		explained := func(point spatial.Vec2) bool { return p.field.At(point) <= navigation.Unexplained }
		p.associate(legs.Find(scan.Points(), scan.Origin(), scan.AngleStep(), explained))
	}
	for i := range p.tracks {
		p.tracks[i].Distance = p.tracks[i].Position.Distance(scan.Origin())
	}
	slices.SortStableFunc(p.tracks, func(a, b track) int { return cmp.Compare(a.Distance, b.Distance) })
	p.people = p.people[:0]
	for _, k := range p.tracks {
		if k.sights >= leastSights {
			p.people = append(p.people, k.Person)
		}
	}
	if p.accompanying {
		p.findCompanion()
	}
	return nil
}

// associate gives each candidate to the nearest track, and starts tracks for the certain others.
func (p *PersonTracker) associate(candidates []legs.Candidate) {
	for _, candidate := range candidates {
		var nearest *track
		least := trackGate
		for i := range p.tracks {
			if d := p.tracks[i].Position.Distance(candidate.Position); d < least {
				nearest, least = &p.tracks[i], d
			}
		}
		switch {
		case nearest != nil:
			nearest.Position, nearest.seen = nearest.Position.Lerp(candidate.Position, trackGain), p.taken
			if candidate.Certain {
				nearest.sights, nearest.certain = nearest.sights+1, p.taken
			}
		case candidate.Certain:
			p.lastID++
			p.tracks = append(p.tracks, track{Person: Person{ID: p.lastID, Position: candidate.Position}, seen: p.taken, certain: p.taken, sights: 1})
		}
	}
}

func (p *PersonTracker) findCompanion() {
	i := slices.IndexFunc(p.tracks, func(k track) bool { return k.ID == p.companion.ID })
	if i < 0 {
		anyone := p.companion.ID == 0 || p.taken-p.lastSight > strangerTime
		i = slices.IndexFunc(p.tracks, func(k track) bool { return k.sights >= leastSights && (anyone || !k.stranger) })
	}
	if p.inSight = i >= 0; !p.inSight {
		return
	}
	p.companion, p.lastSight = p.tracks[i].Person, p.taken
	for j := range p.tracks {
		if p.tracks[i].seen == p.taken && p.tracks[j].seen == p.taken {
			p.tracks[j].stranger = j != i
		}
	}
}

// Idle forgets everyone.
func (p *PersonTracker) Idle(*scheduler.Tick) {
	*p = PersonTracker{scanner: p.scanner, field: p.field, taken: -1, lastID: p.lastID}
}
