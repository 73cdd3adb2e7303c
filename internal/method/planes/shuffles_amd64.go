//go:build !purego

package planes

// Elements of three bytes go through a 3×3 matrix of shuffles: output i is the OR
// over j of input j shuffled by [i][j].
//
//lint:ignore U1000 the assembly reads them
var scatter3Shuffles, gather3Shuffles = func() (scatter, gather [3][3][16]byte) {
	for i := range 3 {
		for j := range 3 {
			for at := range 16 {
				scatter[i][j][at], gather[i][j][at] = pickZero, pickZero
			}
		}
	}
	for at := range 48 {
		element, plane := at/3, at%3
		scatter[plane][at/16][element] = byte(at % 16)
		gather[at/16][plane][at%16] = byte(element)
	}
	return scatter, gather
}()
