package main

import (
	"errors"
	"image/color"
	"os"
	"path/filepath"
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

// marks tell the engines apart, as their points lie too close for labels. The
// encoding vb-select has none: it lies under the default.
var marks = map[string]draw.GlyphStyle{
	"tgcsa":   {Shape: draw.CircleGlyph{}, Color: encodingColour, Radius: 5},
	"ef":      {Shape: draw.RingGlyph{}, Color: encodingColour, Radius: 3.5},
	"huffrle": {Shape: draw.TriangleGlyph{}, Color: encodingColour, Radius: 4},
	"plain":   {Shape: draw.SquareGlyph{}, Color: encodingColour, Radius: 3.5},
	"edgelog": {Shape: draw.CircleGlyph{}, Color: layoutColour, Radius: 3.5},
	"chrono":  {Shape: draw.PyramidGlyph{}, Color: layoutColour, Radius: 4},
	"cet":     {Shape: draw.BoxGlyph{}, Color: layoutColour, Radius: 3.5},
	"paper":   {Shape: draw.CrossGlyph{}, Color: color.Black, Radius: 4},
	"duckdb":  {Shape: draw.PyramidGlyph{}, Color: color.Gray{Y: 110}, Radius: 4},
	"sqlite":  {Shape: draw.BoxGlyph{}, Color: color.Gray{Y: 110}, Radius: 3.5},
}

var (
	encodingColour = color.RGBA{R: 210, G: 50, B: 40, A: 255}
	layoutColour   = color.RGBA{R: 40, G: 100, B: 190, A: 255}
)

func (p panel) draw() (*plot.Plot, error) {
	chart := plot.New()
	chart.Title.Text, chart.X.Label.Text, chart.Y.Label.Text = p.title, "bits a contact", "µs a query, geometric mean"
	chart.X.Scale, chart.Y.Scale = plot.LogScale{}, plot.LogScale{}
	chart.Legend.Top, chart.Legend.XOffs, chart.Legend.TextStyle.Font.Size = true, -55, 10
	grid := plotter.NewGrid()
	grid.Horizontal.Color, grid.Vertical.Color = color.Gray{Y: 225}, color.Gray{Y: 225}
	chart.Add(grid)
	for _, got := range p.results {
		mark, shown := marks[got.name]
		if !shown {
			continue
		}
		dot, err := plotter.NewScatter(plotter.XYs{{X: got.bits, Y: geometricMean(got.nanos) / 1e3}})
		if err != nil {
			return nil, err
		}
		dot.GlyphStyle = mark
		chart.Add(dot)
		chart.Legend.Add(got.name, dot)
	}
	chart.X.Min, chart.X.Max, chart.Y.Min, chart.Y.Max = chart.X.Min/1.3, chart.X.Max*1.3, chart.Y.Min/1.5, chart.Y.Max*1.5
	chart.X.Tick.Marker, chart.Y.Tick.Marker = ticksAt(8, 16, 32, 64, 128, 256, 512, 1024), ticksAt(1, 3, 10, 30, 100, 300, 1000, 3000, 10000)
	return chart, nil
}

func writePlot(path string, panels []panel) error {
	const side = 11 * vg.Centimeter
	tiles := draw.Tiles{Cols: min(len(panels), 2), Rows: (len(panels) + 1) / 2, PadX: 12, PadY: 12, PadTop: 6, PadLeft: 6, PadRight: 6, PadBottom: 6}
	canvas, err := draw.NewFormattedCanvas(side*vg.Length(tiles.Cols), side*vg.Length(tiles.Rows), strings.TrimPrefix(filepath.Ext(path), "."))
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
