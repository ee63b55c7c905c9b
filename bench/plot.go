package main

import (
	"errors"
	"image/color"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	_ "gonum.org/v1/plot/vg/vgimg"
	_ "gonum.org/v1/plot/vg/vgsvg"
)

// panel is one dataset in the plot.
type panel struct {
	title   string
	results []result
}

func ticksAt(values ...float64) plot.ConstantTicks {
	var ticks plot.ConstantTicks
	for _, value := range values {
		ticks = append(ticks, plot.Tick{Value: value, Label: strconv.FormatFloat(value, 'f', -1, 64)})
	}
	return ticks
}

func (p panel) draw() (*plot.Plot, error) {
	chart := plot.New()
	chart.Title.Text, chart.X.Label.Text, chart.Y.Label.Text = p.title, "bits a contact", "µs a query, geometric mean"
	chart.X.Scale, chart.Y.Scale = plot.LogScale{}, plot.LogScale{}
	chart.X.Tick.Marker, chart.Y.Tick.Marker = ticksAt(8, 16, 32, 64, 128, 256, 512, 1024), ticksAt(1, 3, 10, 30, 100, 300, 1000, 3000, 10000)
	grid := plotter.NewGrid()
	grid.Horizontal.Color, grid.Vertical.Color = color.Gray{Y: 225}, color.Gray{Y: 225}
	chart.Add(grid)
	for i, got := range p.results {
		if got.name == "vb-select" { // it lies under the default
			continue
		}
		point := plotter.XYs{{X: got.bits, Y: geometricMean(got.nanos) / 1e3}}
		dot, dotErr := plotter.NewScatter(point)
		label, labelErr := plotter.NewLabels(plotter.XYLabels{XYs: point, Labels: []string{got.name}})
		if err := errors.Join(dotErr, labelErr); err != nil {
			return nil, err
		}
		dot.Shape, dot.Radius, dot.Color = draw.CircleGlyph{}, 3, color.RGBA{R: 40, G: 100, B: 190, A: 255}
		label.Offset = vg.Point{X: 5, Y: -3}
		if i == 0 {
			dot.Color = color.RGBA{R: 210, G: 60, B: 40, A: 255}
		} else if slices.Contains([]string{"paper", "sqlite", "duckdb"}, got.name) {
			dot.Color = color.Gray{Y: 120}
		}
		if i == 0 || got.name == "ef" || got.name == "huffrle" { // their neighbours are to the right
			label.TextStyle[0].XAlign, label.Offset.X = draw.XRight, -5
		}
		chart.Add(dot, label)
	}
	chart.X.Min, chart.X.Max, chart.Y.Min, chart.Y.Max = chart.X.Min/1.3, chart.X.Max*1.3, chart.Y.Min/1.5, chart.Y.Max*1.5
	return chart, nil
}

func writePlot(path string, panels []panel) error {
	const side = 11 * vg.Centimeter
	tiles := draw.Tiles{Cols: min(len(panels), 2), Rows: (len(panels) + 1) / 2, PadX: 12, PadY: 12, PadTop: 6, PadLeft: 6, PadRight: 6, PadBottom: 6}
	canvas, err := draw.NewFormattedCanvas(side*vg.Length(tiles.Cols), side*vg.Length(tiles.Rows)*0.85, strings.TrimPrefix(filepath.Ext(path), "."))
	if err != nil {
		return err
	}
	page := draw.New(canvas)
	page.SetColor(color.White)
	page.Fill(page.Path())
	for i, p := range panels {
		chart, err := p.draw()
		if err != nil {
			return err
		}
		chart.Draw(tiles.At(page, i%2, i/2))
	}
	f, err := os.Create(path)
	if err != nil {
		return err
	}
	_, err = canvas.WriteTo(f)
	return errors.Join(err, f.Close())
}
