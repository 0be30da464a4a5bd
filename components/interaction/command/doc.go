// Package command turns what an operator says into a plan of skills, for RoboCup@Home's General
// Purpose Service Robot task. It plans, and carries nothing out.
//
// [ReadArena] reads a competition's names, places and objects. [Understand] has a [Parser] read a
// command, and returns either a [Plan] that is valid in that arena or a [Doubt] to say aloud.
//
// [English] is the built-in parser. It looks words up in a lexicon of senses (scan.go), settles
// those that have several (senses.go, verbs.go), tells what is asked from what is only told
// (requests.go), puts clauses in the order of doing (order.go), and gives each thing, person and
// place its role in one task (fetch.go, people.go, questions.go). What is left without a role makes it ask.
package command
