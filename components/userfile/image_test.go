package userfile_test

import (
	"bytes"
	"encoding/binary"
	"hash/crc32"
	"image"
	"image/jpeg"
	"image/png"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"golang.org/x/image/bmp"

	"github.com/tactus-robotics/tactus/components/userfile"
)

func stripes() *image.Gray {
	picture := image.NewGray(image.Rect(0, 0, 24, 16))
	for i := range picture.Pix {
		picture.Pix[i] = uint8(i * i)
	}
	return picture
}

func encodedStripes(t testing.TB) (asPNG, asJPEG, asBMP []byte) {
	var p, j, b bytes.Buffer
	if png.Encode(&p, stripes()) != nil || jpeg.Encode(&j, stripes(), nil) != nil || bmp.Encode(&b, stripes()) != nil {
		t.Fatal("cannot encode")
	}
	return p.Bytes(), j.Bytes(), b.Bytes()
}

func TestWrittenPNGReadsBack(t *testing.T) {
	path := filepath.Join(t.TempDir(), "stripes.jpg") // the content decides
	if err := userfile.WritePNG(path, stripes()); err != nil {
		t.Fatal(err)
	}
	if got, err := userfile.ReadImage(path); err != nil || !slices.Equal(got.(*image.Gray).Pix, stripes().Pix) {
		t.Error(got, err)
	}
}

func TestImageCutAnywhereIsAnError(t *testing.T) {
	asPNG, asJPEG, asBMP := encodedStripes(t)
	for _, data := range [][]byte{asPNG, asJPEG, asBMP} {
		for size := range len(data) + 1 {
			_, err := userfile.DecodeImage("photo", data[:size])
			if (err == nil) != (size == len(data)) || err != nil && size > 20 && !strings.Contains(err.Error(), "cut short") {
				t.Fatalf("%q, %d of %d bytes: %v", data[:4], size, len(data), err)
			}
		}
	}
}

func TestImageHeaderThatClaimsTooMuch(t *testing.T) {
	for side, want := range map[uint16]string{60000: "claims 60000 × 60000 pixels", 7000: "cut short of the 7000 × 7000"} {
		asPNG, asJPEG, asBMP := encodedStripes(t)
		frame := bytes.Index(asJPEG, []byte{0xFF, 0xC0}) + 5
		for i := range 2 {
			binary.BigEndian.PutUint32(asPNG[16+4*i:], uint32(side))
			binary.BigEndian.PutUint16(asJPEG[frame+2*i:], side)
			binary.LittleEndian.PutUint32(asBMP[18+4*i:], uint32(side))
		}
		binary.BigEndian.PutUint32(asPNG[29:], crc32.ChecksumIEEE(asPNG[12:29]))
		for _, data := range [][]byte{asPNG, asJPEG, asBMP} {
			if _, err := userfile.DecodeImage("photo", data); err == nil || !strings.Contains(err.Error(), want) {
				t.Errorf("%q: %v", data[:4], err)
			}
		}
	}
}

func FuzzDecodeImage(f *testing.F) {
	asPNG, asJPEG, asBMP := encodedStripes(f)
	for _, data := range [][]byte{asPNG, asJPEG, asBMP, []byte("P5\n# c\n3 1\n255\n\x0a\xcd\xfe"), []byte("P3 1 1 9 1 2 3")} {
		f.Add(data)
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		if picture, err := userfile.DecodeImage("photo", data); err == nil && picture.Bounds().Empty() {
			t.Error("an empty image passed")
		}
	})
}
