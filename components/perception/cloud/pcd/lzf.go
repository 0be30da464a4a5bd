package pcd

// lzfMostGain is the most by which LZF can shrink data: three bytes stand for at most 264.
const lzfMostGain = 88

// unpackLZF fills out from LZF data, and reports whether the data was sound and exactly enough.
//
// Each item starts with a control byte. Below 32, it is followed by that many literal bytes and one
// more. Otherwise its top three bits are a length less two (7 means that the next byte adds to
// it), and its low five bits and the following byte are a distance back in the output, less one.
func unpackLZF(out, in []byte) bool {
	filled := 0
	for len(in) > 0 {
		control := int(in[0])
		in = in[1:]
		if control < 32 {
			length := control + 1
			if length > len(in) || length > len(out)-filled {
				return false
			}
			filled, in = filled+copy(out[filled:], in[:length]), in[length:]
			continue
		}
		length := control>>5 + 2
		if control>>5 == 7 && len(in) > 0 {
			length, in = length+int(in[0]), in[1:]
		}
		if len(in) == 0 {
			return false
		}
		from := filled - (control&31)<<8 - int(in[0]) - 1
		if in = in[1:]; from < 0 || length > len(out)-filled {
			return false
		}
		for end := filled + length; filled < end; { // the source may run into what is being written
			filled += copy(out[filled:end], out[from:filled])
		}
	}
	return filled == len(out)
}
