package humanoid

import (
	"cmp"
	"embed"
	"errors"
	"io/fs"
	"os"
	"path"
	"strings"

	"github.com/tactus-robotics/tactus/components/model"
	"github.com/tactus-robotics/tactus/components/userfile"
)

// Builtin names the humanoid that comes with Tactus, which has HRP-4's proportions.
const Builtin = "humanoid"

const configVersion = 1

//go:embed builtin
var builtin embed.FS

// config is the file that says which of a model's links and joints are what.
type config struct {
	Version int    `yaml:"version,required"`
	URDF    string `yaml:"urdf"`
	Hands   sides  `yaml:"hands,required"`
	Feet    sides  `yaml:"feet,required"`
	Sole    struct {
		Length float64 `yaml:"length,required" check:"positive"`
		Width  float64 `yaml:"width,required" check:"positive"`
		Ahead  float64 `yaml:"ahead"`
		Below  float64 `yaml:"below,required" check:"nonnegative"`
	} `yaml:"sole,required"`
	Chest struct {
		Pitch string `yaml:"pitch,required"`
		Yaw   string `yaml:"yaw,required"`
	} `yaml:"chest,required"`
	Camera    string             `yaml:"camera"`
	Rest      map[string]float64 `yaml:"rest,required"`
	Workspace struct {
		Min [3]float64 `yaml:"min,required"`
		Max [3]float64 `yaml:"max,required"`
	} `yaml:"workspace,required"`
	Stance     float64 `yaml:"stance" check:"positive"`
	HeightStep float64 `yaml:"height_step" check:"nonnegative"`
	Speed      float64 `yaml:"speed" check:"positive"`
	Margin     float64 `yaml:"margin" check:"nonnegative"`
	Regression string  `yaml:"regression"`
}

type sides struct {
	Left  string `yaml:"left,required"`
	Right string `yaml:"right,required"`
}

// Load reads a humanoid's configuration: a file, or the built-in "humanoid" or "jvrc1", which also
// answer to "humanoid.yaml" and "jvrc1.yaml" where there is no such file. The URDF file may be ""
// if the configuration names one.
func Load(nameOrPath, urdf string) (*Body, error) {
	doc, isBuiltin, err := userfile.OpenYAML(builtin, "builtin", builtinName(nameOrPath), "humanoid")
	if err != nil {
		return nil, err
	}
	if !doc.CheckVersion(configVersion) {
		return nil, doc.Problems.Err()
	}
	c := config{HeightStep: 0.1, Speed: 0.38, Margin: 0.02} // the first two are the paper's
	if doc.Decode(&c); doc.Problems.Err() != nil {
		return nil, doc.Problems.Err()
	}
	var m *model.Model
	switch {
	case urdf == "" && c.URDF == "":
		doc.Errorf(doc.Root, "no URDF is named; give one with --urdf FILE, or add urdf: FILE")
		return nil, doc.Problems.Err()
	case urdf == "" && isBuiltin:
		data, _ := builtin.ReadFile(path.Join("builtin", c.URDF)) // a missing one does not parse
		m, err = model.ParseURDF(c.URDF, data)
	default:
		urdf = cmp.Or(urdf, userfile.Beside(doc.File, c.URDF))
		m, err = model.ReadURDF(urdf)
	}
	if err != nil {
		return nil, err
	}
	b := build(m, c, doc)
	if err := doc.Problems.Err(); err != nil {
		return nil, err
	}
	b.Files = []string{urdf}
	if !isBuiltin {
		b.Files = append(b.Files, doc.File)
	}
	if c.Regression != "" {
		b.RegressionFile = userfile.Beside(doc.File, c.Regression)
	}
	return b, nil
}

// builtinName drops the ending of a built-in configuration's name, unless the user has such a file.
func builtinName(name string) string {
	if _, err := os.Stat(name); errors.Is(err, fs.ErrNotExist) {
		if _, err := fs.Stat(builtin, "builtin/"+name); err == nil {
			return strings.TrimSuffix(name, ".yaml")
		}
	}
	return name
}
