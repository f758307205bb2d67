package dstu4145

// A wider window saves additions and doubles the table. The base point's table
// is shared by all, a long-lived key has its own, and a new key's is used once.
const (
	baseWindow    = 8
	keptKeyWindow = 7
	newKeyWindow  = 5

	// rowSpan is how many digits of a scalar one row of a kept table serves,
	// and so how many doublings a multiplication by that table takes.
	rowSpan = 16
)

// table holds multiples of a point P. Row i is the odd multiples of 2^(i·span)·P.
type table struct {
	window, span int
	points       []affine
}

func rowLength(window int) int { return 1 << (window - 2) }

// digitCount allows for the carry out of a scalar's top window.
func (c *Curve) digitCount() int { return c.n.BitLen() + 1 }

// newTable builds a table to keep.
func (c *Curve) newTable(p *affine, window int) *table {
	rows, length := (c.digitCount()+rowSpan-1)/rowSpan, rowLength(window)
	t := &table{window: window, span: rowSpan, points: make([]affine, rows*length)}
	scratch := make([]projective, length)
	var first projective
	first.set(p)
	for row := range rows {
		c.oddMultiples(t.points[row*length:][:length], scratch, &first)
		for range rowSpan {
			c.double(&first)
		}
	}
	return t
}

// oddMultiples fills out with p, 3p, 5p and so on. Scratch has the same length.
func (c *Curve) oddMultiples(out []affine, scratch []projective, p *projective) {
	twice := *p
	c.double(&twice)
	step := c.toAffine(&twice)
	scratch[0] = *p
	for i := 1; i < len(scratch); i++ {
		scratch[i] = scratch[i-1]
		c.add(&scratch[i], &step)
	}
	c.normalize(out, scratch)
}

// term is a scalar times the point of a table.
type term struct {
	table  *table
	digits digits
}

func (t *table) times(k *scalar) term { return term{table: t, digits: k.recode(t.window)} }

// sum adds up the terms, interleaved so that they share their doublings.
func (c *Curve) sum(terms ...term) (total projective) {
	steps, count := 0, c.digitCount()
	for i := range terms {
		steps = max(steps, terms[i].table.span)
	}
	for step := steps - 1; step >= 0; step-- {
		c.double(&total)
		for i := range terms {
			t, d := terms[i].table, &terms[i].digits
			if step >= t.span {
				continue
			}
			for row, at := 0, step; at < count; row, at = row+1, at+t.span {
				if d[at] != 0 {
					c.addMultiple(&total, t.points[row*rowLength(t.window):], d[at])
				}
			}
		}
	}
	return total
}

func (c *Curve) addMultiple(p *projective, row []affine, digit int8) {
	if digit > 0 {
		c.add(p, &row[digit/2])
		return
	}
	negative := row[-digit/2]
	negative.negate()
	c.add(p, &negative)
}

// baseMultiple returns kG, for k strictly between 0 and n.
func (c *Curve) baseMultiple(k *scalar) affine {
	p := c.sum(c.baseTable().times(k))
	return c.toAffine(&p)
}
