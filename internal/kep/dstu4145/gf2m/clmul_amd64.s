//go:build !purego

#include "textflag.h"

// A limb is one 128-bit register. An Element is four limbs, lowest first.

#define T0 X11
#define T1 X12
#define T2 X13
#define T3 X14
#define T4 X15

// MUL128 sets hi:lo = a·b. hi may be b. It uses T0 and T1.
#define MUL128(a, b, lo, hi) \
	VPCLMULQDQ $0x01, b, a, T0 \
	VPCLMULQDQ $0x10, b, a, T1 \
	VPCLMULQDQ $0x00, b, a, lo \
	VPCLMULQDQ $0x11, b, a, hi \
	VPXOR      T1, T0, T0      \
	VPSLLDQ    $8, T0, T1      \
	VPSRLDQ    $8, T0, T0      \
	VPXOR      T1, lo, lo      \
	VPXOR      T0, hi, hi

// MUL256 sets r3:r2:r1:r0 = a1:a0 · b1:b0 by Karatsuba's method. It uses T0 to T4.
#define MUL256(a0, a1, b0, b1, r0, r1, r2, r3) \
	VPXOR  a0, a1, T4      \
	VPXOR  b0, b1, T3      \
	MUL128(a0, b0, r0, r1) \
	MUL128(a1, b1, r2, r3) \
	MUL128(T4, T3, T2, T3) \
	VPXOR  r1, r2, T4      \
	VPXOR  r0, T2, T2      \
	VPXOR  r3, T3, T3      \
	VPXOR  T4, T2, r1      \
	VPXOR  T4, T3, r2

// SQUARE128 sets hi:lo to the square of the limb at src.
#define SQUARE128(src, lo, hi) \
	VMOVDQU    src, hi           \
	VPCLMULQDQ $0x00, hi, hi, lo \
	VPCLMULQDQ $0x11, hi, hi, hi

#define LOAD(lo, hi, a, b) \
	VMOVDQU lo, a \
	VMOVDQU hi, b

#define STORE(ptr, a, b, c, d) \
	VMOVDQU a, 0(ptr)  \
	VMOVDQU b, 16(ptr) \
	VMOVDQU c, 32(ptr) \
	VMOVDQU d, 48(ptr)

// SHIFT_RIGHT_1 sets out to the low limb of hi:lo >> 1.
#define SHIFT_RIGHT_1(lo, hi, out) \
	VPALIGNR $8, lo, hi, T0 \
	VPSRLQ   $1, lo, out    \
	VPSLLQ   $63, T0, T0    \
	VPXOR    T0, out, out

// XOR_SHIFTED_12 adds h·(t¹² + 1) to r. The words of below lie under those of h.
#define XOR_SHIFTED_12(h, below, r) \
	VPSLLQ $12, h, T0     \
	VPSRLQ $52, below, T1 \
	VPXOR  h, r, r        \
	VPXOR  T0, r, r       \
	VPXOR  T1, r, r

// REDUCE257 stores X4:X3:X2:X1:X0 modulo t²⁵⁷ + t¹² + 1 at (DI). The 256 bits
// from t²⁵⁷ up go to X6:X5 and are folded down. That spills twelve bits, in X7:
// one is the top bit of the result, and eleven are folded once more.
#define REDUCE257 \
	SHIFT_RIGHT_1(X2, X3, X5)  \
	SHIFT_RIGHT_1(X3, X4, X6)  \
	VPSRLDQ  $8, X6, X7        \
	VPSLLDQ  $8, X5, X8        \
	VPALIGNR $8, X5, X6, X9    \
	XOR_SHIFTED_12(X5, X8, X0) \
	XOR_SHIFTED_12(X6, X9, X1) \
	VPSRLQ   $53, X7, X8       \
	VPSRLQ   $52, X7, X7       \
	VPSLLQ   $12, X8, X9       \
	VPXOR    X8, X0, X0        \
	VPXOR    X9, X0, X0        \
	VPXOR    X7, X2, X2        \
	VPAND    one<>(SB), X2, X2 \
	VPXOR    X3, X3, X3        \
	STORE(DI, X0, X1, X2, X3)

// FOLD_WORDS multiplies both words of h by T4.low. The high word's product is
// added to upper; the low word's lies across lower and upper.
#define FOLD_WORDS(h, lower, upper) \
	VPCLMULQDQ $0x00, T4, h, T0 \
	VPCLMULQDQ $0x01, T4, h, h  \
	VPSLLDQ    $8, T0, T1       \
	VPSRLDQ    $8, T0, T0       \
	VPXOR      h, upper, upper  \
	VPXOR      T1, lower, lower \
	VPXOR      T0, upper, upper

// REDUCE431 stores X6:…:X0 modulo t⁴³¹ + t⁵ + t³ + t + 1 at (DI). It folds
// whole words from t⁴⁴⁸ up, and then the 17 bits from t⁴³¹.
#define REDUCE431 \
	VMOVDQU    fold431<>(SB), T4    \
	VPCLMULQDQ $0x01, T4, X3, T2    \
	FOLD_WORDS(X6, X2, X3)          \
	FOLD_WORDS(X5, X1, X2)          \
	FOLD_WORDS(X4, X0, X1)          \
	VPSRLQ     $47, X3, T3          \
	VPCLMULQDQ $0x10, T4, T3, T3    \
	VPAND      top431<>(SB), X3, X3 \
	VPXOR      T2, X0, X0           \
	VPXOR      T3, X0, X0           \
	STORE(DI, X0, X1, X2, X3)

DATA one<>+0(SB)/8, $1
GLOBL one<>(SB), RODATA|NOPTR, $16

// t⁴⁴⁸ and t⁴³¹, reduced.
DATA fold431<>+0(SB)/8, $(0x2b<<17)
DATA fold431<>+8(SB)/8, $0x2b
GLOBL fold431<>(SB), RODATA|NOPTR, $16

// The 47 bits of the top word.
DATA top431<>+0(SB)/8, $0x7fffffffffff
GLOBL top431<>(SB), RODATA|NOPTR, $16

// ADD_IF_TOP adds b1:b0·t²⁵⁶ to X3:X2 if the low word of top is 1.
#define ADD_IF_TOP(top, b0, b1) \
	VPSHUFD $0, top, T0 \
	VPSLLD  $31, T0, T0 \
	VPSRAD  $31, T0, T0 \
	VPAND   T0, b0, T1  \
	VPAND   T0, b1, T0  \
	VPXOR   T1, X2, X2  \
	VPXOR   T0, X3, X3

// func mul257(z, x, y *Element)
TEXT ·mul257(SB), NOSPLIT, $0-24
	MOVQ z+0(FP), DI
	MOVQ x+8(FP), AX
	MOVQ y+16(FP), BX
	LOAD(0(AX), 16(AX), X5, X6)
	LOAD(0(BX), 16(BX), X7, X8)
	LOAD(32(AX), 32(BX), X9, X10)
	MUL256(X5, X6, X7, X8, X0, X1, X2, X3)
	ADD_IF_TOP(X9, X7, X8)
	ADD_IF_TOP(X10, X5, X6)
	VPAND X9, X10, X4
	REDUCE257
	RET

// func square257(z, x *Element)
TEXT ·square257(SB), NOSPLIT, $0-16
	MOVQ z+0(FP), DI
	MOVQ x+8(FP), AX
	SQUARE128(0(AX), X0, X1)
	SQUARE128(16(AX), X2, X3)
	VMOVDQU 32(AX), X4
	REDUCE257
	RET

// func mul431(z, x, y *Element)
//
// One more level of Karatsuba's method, over halves of 256 bits.
TEXT ·mul431(SB), NOSPLIT, $64-24
	MOVQ z+0(FP), DI
	MOVQ x+8(FP), AX
	MOVQ y+16(FP), BX

	// The product of the sums of the halves waits on the stack.
	LOAD(0(AX), 16(AX), X7, X8)
	LOAD(0(BX), 16(BX), X9, X10)
	VPXOR 32(AX), X7, X7
	VPXOR 48(AX), X8, X8
	VPXOR 32(BX), X9, X9
	VPXOR 48(BX), X10, X10
	MUL256(X7, X8, X9, X10, X0, X1, X2, X3)
	STORE(SP, X0, X1, X2, X3)

	// The high halves have 175 bits, so their product is only X6:X5:X4.
	LOAD(32(AX), 48(AX), X7, X8)
	LOAD(32(BX), 48(BX), X9, X10)
	MUL256(X7, X8, X9, X10, X4, X5, X6, X3)

	LOAD(0(AX), 16(AX), X7, X8)
	LOAD(0(BX), 16(BX), X9, X10)
	MUL256(X7, X8, X9, X10, X0, X1, X2, X3)

	// The sum of all three products is added at t²⁵⁶.
	VPXOR X2, X4, X7
	VPXOR X3, X5, X8
	VPXOR 0(SP), X0, X2
	VPXOR 16(SP), X1, X3
	VPXOR 32(SP), X6, X4
	VPXOR X7, X2, X2
	VPXOR X8, X3, X3
	VPXOR X7, X4, X4
	VPXOR 48(SP), X8, X5
	REDUCE431
	RET

// func square431(z, x *Element)
TEXT ·square431(SB), NOSPLIT, $0-16
	MOVQ z+0(FP), DI
	MOVQ x+8(FP), AX
	SQUARE128(0(AX), X0, X1)
	SQUARE128(16(AX), X2, X3)
	SQUARE128(32(AX), X4, X5)
	VMOVDQU    48(AX), X6
	VPCLMULQDQ $0x00, X6, X6, X6
	REDUCE431
	RET

// func add(z, x, y *Element)
//
// This one needs only SSE2, which every amd64 processor has.
TEXT ·add(SB), NOSPLIT, $0-24
	MOVQ  z+0(FP), DI
	MOVQ  x+8(FP), AX
	MOVQ  y+16(FP), BX
	MOVOU 0(AX), X0
	MOVOU 16(AX), X1
	MOVOU 32(AX), X2
	MOVOU 48(AX), X3
	MOVOU 0(BX), X4
	MOVOU 16(BX), X5
	MOVOU 32(BX), X6
	MOVOU 48(BX), X7
	PXOR  X4, X0
	PXOR  X5, X1
	PXOR  X6, X2
	PXOR  X7, X3
	MOVOU X0, 0(DI)
	MOVOU X1, 16(DI)
	MOVOU X2, 32(DI)
	MOVOU X3, 48(DI)
	RET
