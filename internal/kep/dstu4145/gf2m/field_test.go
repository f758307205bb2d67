package gf2m

import (
	"fmt"
	"math/big"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/dohovir/dohovir/internal/testkit/plainfield"
)

var standardFields = []struct {
	m         int
	exponents []int
}{
	{163, []int{3, 6, 7}}, {167, []int{6}}, {173, []int{1, 2, 10}}, {179, []int{1, 2, 4}}, {191, []int{9}},
	{233, []int{1, 4, 9}}, {257, []int{12}}, {307, []int{2, 4, 8}}, {367, []int{21}}, {431, []int{1, 3, 5}},
}

// implementations returns the field as New makes it and, if that uses
// assembly, once more without.
func implementations(m int, exponents []int) map[string]*Field {
	fallback := New(m, exponents)
	fallback.kernel = portable
	fields := map[string]*Field{"portable": fallback}
	if f := New(m, exponents); f.kernel != portable {
		fields["assembly"] = f
	}
	return fields
}

func checkEveryField(t *testing.T, property func(t *rapid.T, f *Field, plain plainfield.Field)) {
	t.Helper()
	for _, s := range standardFields {
		for name, f := range implementations(s.m, s.exponents) {
			t.Run(fmt.Sprintf("m=%d/%s", s.m, name), rapid.MakeCheck(func(t *rapid.T) {
				property(t, f, plainfield.New(s.m, s.exponents))
			}))
		}
	}
}

// drawElement mixes empty, full and dense words: rapid alone favours small numbers.
func drawElement(t *rapid.T, f *Field) Element {
	dense := rapid.Map(rapid.Uint64(), func(w uint64) uint64 { return (w + 1) * 0x9e3779b97f4a7c15 })
	word := rapid.OneOf(dense, rapid.Uint64(), rapid.SampledFrom([]uint64{0, 1, 1 << 63, 1<<64 - 1}))
	var x Element
	for i := range f.words {
		x[i] = word.Draw(t, "word")
	}
	x.Truncate(f.m)
	return x
}

func number(x Element) *big.Int {
	digits := x.Bytes(ElementBytes)
	slices.Reverse(digits)
	return new(big.Int).SetBytes(digits)
}

func requireEqual(t require.TestingT, want *big.Int, got Element) {
	require.Equal(t, want.Text(16), number(got).Text(16))
}

func TestArithmeticMatchesBigIntegers(t *testing.T) {
	checkEveryField(t, func(t *rapid.T, f *Field, plain plainfield.Field) {
		x, y, z := drawElement(t, f), drawElement(t, f), drawElement(t, f)
		z.Add(&x, &y)
		requireEqual(t, plainfield.Add(number(x), number(y)), z)
		f.Mul(&z, &x, &y)
		requireEqual(t, plain.Mul(number(x), number(y)), z)
		f.Square(&z, &x)
		requireEqual(t, plain.Mul(number(x), number(x)), z)
		f.Invert(&z, &x)
		requireEqual(t, plain.Invert(number(x)), z)
	})
}

// Multiplication is bilinear, so single bits show every term the assembly adds.
func TestAssemblyMatchesPortableOnEveryPairOfBits(t *testing.T) {
	if !hasCLMUL {
		t.Skip("this build or processor has no carry-less multiplication")
	}
	for _, f := range []*Field{New(257, []int{12}), New(431, []int{1, 3, 5})} {
		require.NotEqual(t, portable, f.kernel)
		for pair := range f.m * f.m {
			i, j := pair/f.m, pair%f.m
			var x, y, got, want Element
			x[i/64], y[j/64] = 1<<(i%64), 1<<(j%64)
			f.mulPortable(&want, &x, &y)
			f.Mul(&got, &x, &y)
			if i == j && got == want {
				f.Square(&got, &x)
			}
			if got != want {
				t.Fatalf("m=%d: t^%d · t^%d = %x, want %x", f.m, i, j, got, want)
			}
		}
	}
}

func TestResultMayOverwriteAnOperand(t *testing.T) {
	checkEveryField(t, func(t *rapid.T, f *Field, _ plainfield.Field) {
		x, y := drawElement(t, f), drawElement(t, f)
		for name, operation := range map[string]func(z, x *Element){
			"x·y":    func(z, x *Element) { f.Mul(z, x, &y) },
			"y·x":    func(z, x *Element) { f.Mul(z, &y, x) },
			"square": f.Square,
			"invert": f.Invert,
			"solve":  func(z, x *Element) { f.SolveQuadratic(z, x) },
		} {
			var want Element
			got := x
			operation(&want, &x)
			operation(&got, &got)
			require.Equal(t, want, got, name)
		}
	})
}

func TestTraceFollowsItsDefinition(t *testing.T) {
	checkEveryField(t, func(t *rapid.T, f *Field, _ plainfield.Field) {
		x := drawElement(t, f)
		var sum Element
		for range f.m {
			f.Square(&sum, &sum)
			sum.Add(&sum, &x)
		}
		require.Equal(t, sum, Element{f.Trace(&x)})
	})
}

func TestQuadraticIsSolvedWhenTheTraceIsZero(t *testing.T) {
	checkEveryField(t, func(t *rapid.T, f *Field, plain plainfield.Field) {
		c := drawElement(t, f)
		var z Element
		solved := f.SolveQuadratic(&z, &c)
		require.Equal(t, f.Trace(&c) == 0, solved)
		if solved {
			requireEqual(t, plainfield.Add(plain.Mul(number(z), number(z)), number(z)), c)
		}
	})
}

func BenchmarkField(b *testing.B) {
	for _, s := range standardFields {
		if s.m != 257 && s.m != 431 {
			continue
		}
		for name, f := range implementations(s.m, s.exponents) {
			x := FromBytes([]byte("any dense element will serve, if it fills all seven words"))
			x.Truncate(s.m)
			var z Element
			run := func(operation string, once func()) {
				b.Run(fmt.Sprintf("m=%d/%s/%s", s.m, name, operation), func(b *testing.B) {
					for b.Loop() {
						once()
					}
				})
			}
			run("mul", func() { f.Mul(&z, &x, &x) })
			run("square", func() { f.Square(&z, &x) })
			run("invert", func() { f.Invert(&z, &x) })
			run("solve", func() { f.SolveQuadratic(&z, &x) })
		}
	}
}
