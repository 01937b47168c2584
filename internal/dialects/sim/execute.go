package sim

import (
	"encoding/binary"
	"math"
	"math/bits"
)

// runFast executes instructions until one needs help: a system call, a page not yet made,
// a fault, or no fuel. It leaves pc at that instruction, which has had no effect.
//
// The loop calls nothing, so that Go keeps its state in registers. That is where the
// simulator's speed comes from, and why it is one long function. The commonest operations
// are tested for in turn, since a processor predicts a few branches better than one jump table.
func (m *machine) runFast() {
	code, pages, r := m.code, m.pages, &m.regs
	pc, fuel := m.pc, m.fuel
	le := binary.LittleEndian
loop:
	for ; ; fuel-- {
		in := &code[pc]
		pc++
		if fuel <= 0 {
			break
		}
		s := r[in.s]
		op := in.op
		switch { //nolint:staticcheck // with a tag it would be a jump table
		case op == opSum:
			r[in.d] = s + r[in.t] + in.imm
		case op == opLw:
			a := uint32(s + in.imm)
			p := pages[a>>pageBits]
			if p == nil || a&3 != 0 {
				break loop
			}
			r[in.d] = int32(le.Uint32(p.word(a)))
		case op == opBeq:
			if s == r[in.t] {
				pc = int(in.imm)
			}
		case op == opSw:
			a := uint32(s + in.imm)
			p := pages[a>>pageBits]
			if p == nil || a&3 != 0 {
				break loop
			}
			le.PutUint32(p.word(a), uint32(r[in.t]))
		case op == opSll:
			r[in.d] = s << (in.imm & 31)
		case op == opSltu:
			r[in.d] = truth(uint32(s) < uint32(r[in.t]))
		case op == opBne:
			if s != r[in.t] {
				pc = int(in.imm)
			}
		case op == opSlt:
			r[in.d] = truth(s < r[in.t])
		default:
			switch op {
			case opAdd:
				if overflows(int64(s) + int64(r[in.t])) {
					break loop
				}
				r[in.d] = s + r[in.t]
			case opAddi:
				if overflows(int64(s) + int64(in.imm)) {
					break loop
				}
				r[in.d] = s + in.imm
			case opSub:
				if overflows(int64(s) - int64(r[in.t])) {
					break loop
				}
				r[in.d] = s - r[in.t]
			case opSubu:
				r[in.d] = s - r[in.t]
			case opAnd:
				r[in.d] = s & r[in.t]
			case opAndi:
				r[in.d] = s & in.imm
			case opOr:
				r[in.d] = s | r[in.t]
			case opOri:
				r[in.d] = s | in.imm
			case opXor:
				r[in.d] = s ^ r[in.t]
			case opXori:
				r[in.d] = s ^ in.imm
			case opNor:
				r[in.d] = ^(s | r[in.t])
			case opSllv:
				r[in.d] = s << (r[in.t] & 31)
			case opSrlv:
				r[in.d] = int32(uint32(s) >> (r[in.t] & 31))
			case opSrl:
				r[in.d] = int32(uint32(s) >> (in.imm & 31))
			case opSrav:
				r[in.d] = s >> (r[in.t] & 31)
			case opSra:
				r[in.d] = s >> (in.imm & 31)
			case opRol:
				r[in.d] = int32(bits.RotateLeft32(uint32(s), int(r[in.t]&31)))
			case opRor:
				r[in.d] = int32(bits.RotateLeft32(uint32(s), -int(r[in.t]&31)))
			case opSlti:
				r[in.d] = truth(s < in.imm)
			case opSltiu:
				r[in.d] = truth(uint32(s) < uint32(in.imm))
			case opSle:
				r[in.d] = truth(s <= r[in.t])
			case opSleu:
				r[in.d] = truth(uint32(s) <= uint32(r[in.t]))
			case opSeq:
				r[in.d] = truth(s == r[in.t])
			case opSne:
				r[in.d] = truth(s != r[in.t])
			case opMovn:
				if r[in.t] != 0 {
					r[in.d] = s
				}
			case opMovz:
				if r[in.t] == 0 {
					r[in.d] = s
				}
			case opClz:
				r[in.d] = int32(bits.LeadingZeros32(uint32(s)))
			case opClo:
				r[in.d] = int32(bits.LeadingZeros32(uint32(^s)))

			case opMul:
				m.setProduct(signedProduct(s, r[in.t]))
				r[in.d] = m.lo
			case opMult:
				m.setProduct(signedProduct(s, r[in.t]))
			case opMultu:
				m.setProduct(unsignedProduct(s, r[in.t]))
			case opMadd:
				m.setProduct(m.product() + signedProduct(s, r[in.t]))
			case opMaddu:
				m.setProduct(m.product() + unsignedProduct(s, r[in.t]))
			case opMsub:
				m.setProduct(m.product() - signedProduct(s, r[in.t]))
			case opMsubu:
				m.setProduct(m.product() - unsignedProduct(s, r[in.t]))
			case opDiv:
				t := r[in.t]
				if !isOrdinaryDivision(s, t) {
					break loop
				}
				m.lo, m.hi = s/t, s%t
			case opDivu:
				t := uint32(r[in.t])
				if !isOrdinaryDivision(s, int32(t)) {
					break loop
				}
				m.lo, m.hi = int32(uint32(s)/t), int32(uint32(s)%t)
			case opMfhi:
				r[in.d] = m.hi
			case opMflo:
				r[in.d] = m.lo
			case opMthi:
				m.hi = s
			case opMtlo:
				m.lo = s

			case opLh, opLhu, opSh:
				a := uint32(s + in.imm)
				p := pages[a>>pageBits]
				if p == nil || a&1 != 0 {
					break loop
				}
				half := p.half(a)
				switch in.op {
				case opLh:
					r[in.d] = int32(int16(le.Uint16(half)))
				case opLhu:
					r[in.d] = int32(le.Uint16(half))
				default:
					le.PutUint16(half, uint16(r[in.t]))
				}
			case opLb, opLbu, opSb:
				a := uint32(s + in.imm)
				p := pages[a>>pageBits]
				if p == nil {
					break loop
				}
				b := &p[a&pageMask]
				switch in.op {
				case opLb:
					r[in.d] = int32(int8(*b))
				case opLbu:
					r[in.d] = int32(*b)
				default:
					*b = byte(r[in.t])
				}

			case opBlt:
				if s < r[in.t] {
					pc = int(in.imm)
				}
			case opBge:
				if s >= r[in.t] {
					pc = int(in.imm)
				}
			case opBltu:
				if uint32(s) < uint32(r[in.t]) {
					pc = int(in.imm)
				}
			case opBgeu:
				if uint32(s) >= uint32(r[in.t]) {
					pc = int(in.imm)
				}
			case opJ:
				pc = int(in.imm)
			case opJal:
				r[in.d] = codeAddress(pc)
				pc = int(in.imm)
			case opJalr:
				// Rotating makes a misaligned address huge, so that one comparison checks both.
				target := bits.RotateLeft32(uint32(s-textBase), -2)
				if uint(target) >= uint(len(code)) {
					break loop
				}
				r[in.d] = codeAddress(pc)
				pc = int(target)

			case opAddS:
				r.setSingle(in.d, r.single(in.s)+r.single(in.t))
			case opAddD:
				r.setDouble(in.d, r.double(in.s)+r.double(in.t))
			case opSubS:
				r.setSingle(in.d, r.single(in.s)-r.single(in.t))
			case opSubD:
				r.setDouble(in.d, r.double(in.s)-r.double(in.t))
			case opMulS:
				r.setSingle(in.d, r.single(in.s)*r.single(in.t))
			case opMulD:
				r.setDouble(in.d, r.double(in.s)*r.double(in.t))
			case opDivS:
				r.setSingle(in.d, r.single(in.s)/r.single(in.t))
			case opDivD:
				r.setDouble(in.d, r.double(in.s)/r.double(in.t))
			case opSqrtS:
				r.setSingle(in.d, float32(math.Sqrt(float64(r.single(in.s)))))
			case opSqrtD:
				r.setDouble(in.d, math.Sqrt(r.double(in.s)))
			case opAbsS:
				r[in.d] = s &^ signBit
			case opAbsD:
				r[in.d], r[in.d+1] = s, r[in.s+1]&^signBit
			case opNegS:
				r[in.d] = s ^ signBit
			case opNegD:
				r[in.d], r[in.d+1] = s, r[in.s+1]^signBit
			case opMovD:
				r[in.d], r[in.d+1] = s, r[in.s+1]
			case opWordToS:
				r.setSingle(in.d, float32(s))
			case opWordToD:
				r.setDouble(in.d, float64(s))
			case opSToD:
				r.setDouble(in.d, float64(r.single(in.s)))
			case opDToS:
				r.setSingle(in.d, float32(r.double(in.s)))
			case opSToWord, opDToWord:
				x := r.source(in)
				if in.imm > truncate || !fitsWord(x) {
					break loop
				}
				r[in.d] = int32(x)
			case opCompareS, opCompareD:
				found := relation(r.single(in.s), r.single(in.t))
				if in.op == opCompareD {
					found = relation(r.double(in.s), r.double(in.t))
				}
				if found == unordered {
					break loop
				}
				r[in.d] = truth(found&in.imm != 0)
			case opLoadD, opStoreD:
				a := uint32(s + in.imm)
				p := pages[a>>pageBits]
				if p == nil || a&7 != 0 {
					break loop
				}
				if in.op == opLoadD {
					r.setPair(in.d, le.Uint64(p.doubleWord(a)))
				} else {
					le.PutUint64(p.doubleWord(a), r.pair(in.t))
				}
			default:
				break loop
			}
		}
	}
	m.pc, m.fuel = pc-1, fuel
}
