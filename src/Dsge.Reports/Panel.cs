using ScottPlot;
using SkiaSharp;

namespace Dsge.Reports;

/// <summary>One pair of axes, with lines and areas. A NaN breaks either.</summary>
internal sealed class Panel(string title, Scale x, Scale y)
{
    private readonly List<Action<Plot>> _layers = [];

    public string Title => title;

    public Scale X => x;

    public Scale Y => y;

    public Panel Line(IEnumerable<double> xs, IEnumerable<double> ys, Color color, float width = 1.6f)
    {
        foreach ((double X, double Y, double)[] piece in Pieces(xs.Zip(ys, ys)))
        {
            _layers.Add(plot =>
            {
                var line = plot.Add.ScatterLine(Array.ConvertAll(piece, point => new Coordinates(point.X, point.Y)), color);
                (line.LineWidth, line.MarkerSize) = (width, piece.Length == 1 ? 4 : 0);
            });
        }

        return this;
    }

    public Panel Area(IEnumerable<double> xs, IEnumerable<double> lows, IEnumerable<double> highs, Color color)
    {
        foreach ((double X, double Low, double High)[] piece in Pieces(xs.Zip(lows, highs)))
        {
            _layers.Add(plot =>
            {
                var area = plot.Add.Polygon([.. piece.Select(p => new Coordinates(p.X, p.High)), .. piece.Reverse().Select(p => new Coordinates(p.X, p.Low))]);
                (area.FillColor, area.LineWidth) = (color, 0);
            });
        }

        return this;
    }

    public Panel ZeroLine() => y.From < 0 && y.To > 0 ? Line([x.From, x.To], [0, 0], new Color(150, 150, 150), 0.7f) : this;

    public void Draw(SKCanvas canvas, PixelRect area)
    {
        using Plot plot = new();
        plot.Layout.Frameless();
        plot.HideGrid();
        plot.FigureBackground.Color = Colors.Transparent;
        plot.RenderManager.ClearCanvasBeforeEachRender = false;
        _layers.ForEach(layer => layer(plot));
        plot.Axes.SetLimits(x.From, x.To, y.From, y.To);

        // ScottPlot draws twice whenever its limits have changed, which would double every shape of an SVG.
        using (SKNoDrawCanvas rehearsal = new(1, 1))
        {
            plot.Render(rehearsal, area);
        }

        plot.Render(canvas, area);

        using SKPaint pen = new() { IsAntialias = true, Color = Sheet.Ink.ToSKColor(), StrokeWidth = 0.8f, IsStroke = true };
        canvas.DrawLine(area.Left, area.Bottom, area.Right, area.Bottom, pen);
        canvas.DrawLine(area.Left, area.Bottom, area.Left, area.Top, pen);
        foreach (float at in x.Ticks.Select(tick => area.Left + (area.Width * x.Share(tick.Value))))
        {
            canvas.DrawLine(at, area.Bottom, at, area.Bottom + 4, pen);
        }

        foreach (float at in y.Ticks.Select(tick => area.Bottom - (area.Height * y.Share(tick.Value))))
        {
            canvas.DrawLine(area.Left - 4, at, area.Left, at, pen);
        }
    }

    private static List<(double, double, double)[]> Pieces(IEnumerable<(double X, double First, double Second)> points)
    {
        int gaps = 0;
        return [.. points.GroupBy(point => double.IsFinite(point.First + point.Second) ? gaps : -++gaps).Where(piece => piece.Key >= 0).Select(piece => piece.ToArray())];
    }
}
