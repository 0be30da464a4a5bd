package main

import (
	"fmt"
	"math"
	"strings"
	"testing"
)

func TestArmIKOfTheHSR(t *testing.T) {
	posture := []float64{1, -2, 0.5, 0.3, -1, 0.4, -0.6, 0.2}
	pose := converse(t, "fk|--robot|hsr", jsonObject{"q": posture})[0]
	with := func(key string, value any) jsonObject {
		return jsonObject{"position": pose["position"], "quat_xyzw": pose["quat_xyzw"], key: value}
	}
	answers := converse(t, "ik|--robot|hsr", with("near", posture), with("near", make([]float64, 8)), pose, with("quat_xyzw", nil))
	checkKeys(t, answers[0], jsonObject{"cost": 0.0}, 1e-6, "cost")
	squared := 0.0
	for _, x := range answers[1]["q"].([]any) {
		squared += x.(float64) * x.(float64)
	}
	checkKeys(t, answers[1], jsonObject{"cost": math.Sqrt(squared)}, 1e-9, "cost")
	for _, answer := range answers {
		checkKeys(t, converse(t, "fk|--robot|hsr", answer)[0], pose, 2e-6, "position")
	}
	checkKeys(t, converse(t, "fk|--robot|hsr", answers[2])[0], pose, 1e-6, "quat_xyzw")
	atOrigin := converse(t, "fk|--robot|hsr", jsonObject{"q": posture[3:]}, jsonObject{"q": append([]float64{0, 0, 0}, posture[3:]...)})
	checkKeys(t, atOrigin[0], atOrigin[1], 1e-12, "position", "quat_xyzw")

	for want, problem := range map[string]jsonObject{
		"out of reach": with("position", []float64{0, 0, 3}), "near has 5": with("near", posture[:5]),
		"weights has 1": with("weights", []float64{1}), "positive": with("weights", make([]float64, 8)),
	} {
		if answer := converse(t, "ik|--robot|hsr", problem)[0]; !strings.Contains(fmt.Sprint(answer["error"]), want) || answer["q"] != nil {
			t.Errorf("got %v, want %q", answer, want)
		}
	}
}
