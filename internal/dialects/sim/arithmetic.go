package sim

import "math"

// These are small enough to be inlined into runFast.

func (m *machine) product() int64     { return int64(m.hi)<<32 | int64(uint32(m.lo)) }
func (m *machine) setProduct(p int64) { m.hi, m.lo = int32(p>>32), int32(p) }

func signedProduct(a, b int32) int64   { return int64(a) * int64(b) }
func unsignedProduct(a, b int32) int64 { return int64(uint32(a)) * int64(uint32(b)) }
func overflows(exact int64) bool       { return exact != int64(int32(exact)) }

func truth(b bool) int32 {
	if b {
		return 1
	}
	return 0
}

// isOrdinaryDivision reports whether a division has a quotient, even if it is taken as signed.
func isOrdinaryDivision(a, b int32) bool { return b != 0 && (a != math.MinInt32 || b != -1) }
