package sim

import (
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/tactus-robotics/tactus/drivers/sim/world"
)

const (
	missingWish  = 0.15 // chance that a guest first wants a drink that is not in the home
	unclearReply = 0.25 // chance that a reply is of no use; never more than two in a row
	typingTime   = 15 * time.Second
)

var (
	clearReplies = []string{
		"Some %s, please.", "I would like some %s.", "Could I have %s?", "Bring me %s, thank you.", "Hmm, I think I'll have %s.",
	}
	unclearReplies = []string{"Mmm... shmrf, please.", "Sorry, what was that?", "Something cold.", "A whisky, please."}
)

// A Typist lets a real person give the guest's orders.
type Typist struct {
	// Lines are the answers, in turn. When the channel is closed, or has nothing for 15 s after a
	// question, the simulated guest answers.
	Lines <-chan string
	// Meaning tells the referee which drink a line asks for, if any.
	Meaning func(line string) (drink string, ok bool)
}

// orders is the guest's side of the dialogue.
type orders struct {
	guest   *guest
	wishes  []string // the first is the present one
	drinks  []string // in the catalog
	unclear int      // replies in a row
	asked   bool
	askedAt time.Duration
}

func newOrders(g *guest) orders {
	o := orders{guest: g, wishes: g.spec.Orders}
	var present, missing []string
	for _, kind := range g.config.World.Catalog {
		switch {
		case kind.Category != world.Drink:
			continue
		case o.inHome(kind.Name):
			present = append(present, kind.Name)
		default:
			missing = append(missing, kind.Name)
		}
		o.drinks = append(o.drinks, kind.Name)
	}
	if len(o.wishes) > 0 {
		return o
	}
	if len(missing) > 0 && (len(present) == 0 || g.random.Float64() < missingWish) {
		o.wishes = append(o.wishes, missing[g.random.IntN(len(missing))])
	}
	if len(present) > 0 {
		o.wishes = append(o.wishes, present[g.random.IntN(len(present))])
	}
	return o
}

func (o *orders) inHome(kind string) bool {
	return slices.ContainsFunc(o.guest.truth.Objects, func(object Object) bool { return object.Kind == kind })
}

// hear notes a question about drinks. Told that their wish cannot be met, the guest chooses again,
// but only if that is true.
func (o *orders) hear(u Utterance) {
	if len(o.wishes) > 1 && u.Mentions(o.wishes[0]) && u.Mentions("no", "not", "out of", "sorry") && !o.inHome(o.wishes[0]) {
		o.wishes = o.wishes[1:]
	}
	switch {
	case !strings.Contains(u.Text, "?"):
	case u.Mentions("drink"):
		o.asked, o.askedAt = true, o.guest.truth.Time
	case slices.ContainsFunc(o.drinks, func(drink string) bool { return u.Mentions(drink) }):
		o.confirm(u)
	}
}

// confirm answers a question that names a drink with yes if that is the order, and else with no.
func (o *orders) confirm(question Utterance) {
	answer := "No, that is not what I asked for."
	if order := o.guest.truth.People[o.guest.index].Order; order != "" && question.Mentions(order) {
		answer = "Yes, please."
	}
	o.reply(answer, "")
}

func (o *orders) advance() {
	g := o.guest
	if !o.asked {
		return
	}
	if typist := g.config.Typist; typist != nil && g.truth.Time-o.askedAt < typingTime {
		select {
		case line, open := <-typist.Lines:
			if open {
				drink, _ := typist.Meaning(line)
				if drink != "" && (len(o.wishes) == 0 || o.wishes[0] != drink) { // so that they stand by it if asked again
					o.wishes = append([]string{drink}, o.wishes...)
				}
				o.reply(line, drink)
				return
			}
		default:
			return
		}
	}
	pick := func(list []string) string { return list[g.random.IntN(len(list))] }
	switch {
	case len(o.wishes) == 0:
		o.reply("Nothing, thank you.", "")
	case o.unclear < 2 && g.random.Float64() < unclearReply:
		o.unclear++
		o.reply(pick(unclearReplies), "")
	default:
		text := fmt.Sprintf(pick(clearReplies), o.wishes[0])
		if len(o.drinks) > 0 && g.random.IntN(5) == 0 {
			if other := pick(o.drinks); other != o.wishes[0] {
				text = fmt.Sprintf("Not %s today. %s", other, text)
			}
		}
		o.unclear = 0
		o.reply(text, o.wishes[0])
	}
}

// reply speaks. The order, if the words hold one, stands once they have been spoken.
func (o *orders) reply(text, drink string) {
	g := o.guest
	o.asked = false
	g.talk.utter(g.index, text, reactionTime, func() {
		if drink != "" {
			g.truth.People[g.index].Order = drink
		}
	})
}
