package bench

import (
	"bufio"
	"fmt"
	"html"
	"io"
	"math"
	"strings"

	"github.com/symnfh/symnfh/internal/text"
)

const (
	panelWidth, panelHeight, panelsAcross = 250, 190, 4
	left, right, top, bottom              = 52, 16, 28, 30
	legendHeight                          = 34
)

func colour(tool Tool) string {
	return map[Tool]string{Symbolic: "#0072b2", Explicit: "#d55e00", MONA: "#009e73", ABC: "#cc79a7"}[tool]
}

// Plot draws time against size as SVG, in a panel for each family, with both
// axes on a log scale.
func (r Report) Plot(w io.Writer) error {
	var panels [][]Row
	lowest, highest := -3.0, 0.0 // as powers of ten
	for _, row := range r.Rows {
		if last := len(panels) - 1; last >= 0 && panels[last][0].Problem == row.Problem {
			panels[last] = append(panels[last], row)
		} else {
			panels = append(panels, []Row{row})
		}
		for _, m := range row.Tools {
			if m.Status == OK {
				lowest, highest = min(lowest, math.Floor(math.Log10(m.Seconds))), max(highest, math.Ceil(math.Log10(m.Seconds)))
			}
		}
	}
	out := bufio.NewWriter(w)
	fmt.Fprintf(out, `<svg xmlns="http://www.w3.org/2000/svg" width="%d" height="%d" font-family="sans-serif" font-size="11">
<rect width="100%%" height="100%%" fill="white"/>
<text x="10" y="20">Time against size, both on log scales. A line ends where its tool gives up.</text>
`, panelWidth*min(max(len(panels), 3), panelsAcross), legendHeight+panelHeight*((len(panels)+panelsAcross-1)/panelsAcross))
	for i, tool := range r.Tools {
		fmt.Fprintf(out, `<circle cx="%d" cy="16" r="4" fill="%s"/><text x="%d" y="20">%s</text>`+"\n", 470+80*i, colour(tool), 478+80*i, tool)
	}
	for i, rows := range panels {
		fmt.Fprintf(out, `<g transform="translate(%d %d)">`+"\n", i%panelsAcross*panelWidth, legendHeight+i/panelsAcross*panelHeight)
		r.panel(out, rows, lowest, highest)
		out.WriteString("</g>\n")
	}
	out.WriteString("</svg>\n")
	return out.Flush()
}

func (r Report) panel(out *bufio.Writer, rows []Row, lowest, highest float64) {
	first, last := math.Log(float64(rows[0].Size)), math.Log(float64(rows[len(rows)-1].Size))
	x := func(size int) float64 {
		share := 0.5
		if last > first {
			share = (math.Log(float64(size)) - first) / (last - first)
		}
		return left + share*(panelWidth-left-right)
	}
	y := func(power float64) float64 { return top + (highest-power)/(highest-lowest)*(panelHeight-top-bottom) }

	fmt.Fprintf(out, `<text x="%d" y="16" font-weight="bold">%s</text>`+"\n", left, html.EscapeString(text.Printable(rows[0].Problem)))
	for power := lowest; power <= highest; power++ {
		fmt.Fprintf(out, `<path d="M%d %.1fH%d" stroke="#ddd"/><text x="%d" y="%.1f" text-anchor="end">%s</text>`+"\n",
			left, y(power), panelWidth-right, left-6, y(power)+4, strings.Replace(duration(math.Pow(10, power)), ".0", "", 1))
	}
	labelled := math.Inf(-1)
	for _, row := range rows {
		if at := x(row.Size); row.Size > 0 && at-labelled > 18 {
			labelled = at
			fmt.Fprintf(out, `<text x="%.1f" y="%d" text-anchor="middle">%d</text>`+"\n", at, panelHeight-bottom+16, row.Size)
		}
	}
	for _, tool := range r.Tools {
		var points strings.Builder
		for _, row := range rows {
			if m := row.Tools[tool]; m.Status == OK {
				fmt.Fprintf(&points, "%.1f,%.1f ", x(row.Size), y(math.Log10(m.Seconds)))
				fmt.Fprintf(out, `<circle cx="%.1f" cy="%.1f" r="2.5" fill="%s"/>`, x(row.Size), y(math.Log10(m.Seconds)), colour(tool))
			}
		}
		if points.Len() > 0 {
			fmt.Fprintf(out, `<polyline points="%s" fill="none" stroke="%s" stroke-width="1.5"/>`+"\n", strings.TrimSpace(points.String()), colour(tool))
		}
	}
}
