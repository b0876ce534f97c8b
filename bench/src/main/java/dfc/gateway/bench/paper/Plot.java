package dfc.gateway.bench.paper;

import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Dimension;
import java.awt.Font;
import java.awt.Rectangle;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.text.DecimalFormat;
import java.util.List;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.parsers.ParserConfigurationException;
import org.apache.batik.svggen.SVGGeneratorContext;
import org.apache.batik.svggen.SVGGraphics2D;
import org.jfree.chart.JFreeChart;
import org.jfree.chart.axis.LogAxis;
import org.jfree.chart.axis.NumberAxis;
import org.jfree.chart.axis.NumberTickUnit;
import org.jfree.chart.axis.ValueAxis;
import org.jfree.chart.plot.ValueMarker;
import org.jfree.chart.plot.XYPlot;
import org.jfree.chart.renderer.xy.XYLineAndShapeRenderer;
import org.jfree.chart.ui.RectangleAnchor;
import org.jfree.chart.ui.TextAnchor;
import org.jfree.data.xy.XYSeries;
import org.jfree.data.xy.XYSeriesCollection;

/** A line chart, as an SVG file. */
final class Plot {
    private static final Dimension SIZE = new Dimension(760, 420);
    private static final Font FONT = new Font(Font.SANS_SERIF, Font.PLAIN, 13);
    private static final Color GRID = new Color(0xDDDDDD);
    /** Told apart with the common kinds of colour blindness too. */
    private static final List<Color> COLOURS = List.of(new Color(0xD55E00), new Color(0x009E73), new Color(0x0072B2));

    private final XYSeriesCollection lines = new XYSeriesCollection();
    private final XYLineAndShapeRenderer renderer = new XYLineAndShapeRenderer(true, false);
    private final XYPlot plot;

    private Plot(String xLabel, double xStep, ValueAxis y) {
        NumberAxis x = new NumberAxis(xLabel);
        x.setTickUnit(new NumberTickUnit(xStep));
        x.setAutoRangeIncludesZero(false);
        for (ValueAxis axis : List.of(x, y)) {
            axis.setLabelFont(FONT);
            axis.setTickLabelFont(FONT);
        }
        renderer.setDrawSeriesLineAsPath(true);
        plot = new XYPlot(lines, x, y, renderer);
        plot.setDomainGridlinePaint(GRID);
        plot.setRangeGridlinePaint(GRID);
    }

    static Plot linear(String xLabel, double xStep, String yLabel) {
        NumberAxis y = new NumberAxis(yLabel);
        y.setAutoRangeIncludesZero(false);
        return new Plot(xLabel, xStep, y);
    }

    /** With a logarithmic axis, and a line at the paper's limit. */
    static Plot ofErrors(String xLabel, double limit) {
        LogAxis y = new LogAxis("worst error, of the peak");
        y.setNumberFormatOverride(new DecimalFormat("0E0"));
        y.setTickUnit(new NumberTickUnit(1));
        y.setMinorTickCount(1);
        Plot errors = new Plot(xLabel, 2, y);
        ValueMarker line = new ValueMarker(limit, Color.BLACK, new BasicStroke(1));
        line.setLabel("the paper's limit");
        line.setLabelFont(FONT);
        line.setLabelBackgroundColor(Color.WHITE);
        line.setLabelAnchor(RectangleAnchor.BOTTOM_RIGHT);
        line.setLabelTextAnchor(TextAnchor.TOP_RIGHT);
        errors.plot.addRangeMarker(line);
        return errors;
    }

    /** An empty line, for the caller to fill. */
    XYSeries line(String name) {
        XYSeries series = new XYSeries(name);
        renderer.setSeriesPaint(lines.getSeriesCount(), COLOURS.get(lines.getSeriesCount()));
        renderer.setSeriesStroke(lines.getSeriesCount(), new BasicStroke(2));
        lines.addSeries(series);
        return series;
    }

    void write(String title, Path file) throws IOException {
        JFreeChart chart = new JFreeChart(title, FONT.deriveFont(Font.BOLD), plot, true);
        chart.setBackgroundPaint(Color.WHITE);
        chart.getLegend().setItemFont(FONT);
        SVGGeneratorContext context;
        try {
            context = SVGGeneratorContext.createDefault(
                    DocumentBuilderFactory.newInstance().newDocumentBuilder().newDocument());
        } catch (ParserConfigurationException e) {
            throw new IOException(e);
        }
        context.setComment("Drawn by bench/paper");
        context.setPrecision(2);
        SVGGraphics2D canvas = new SVGGraphics2D(context, false);
        canvas.setSVGCanvasSize(SIZE);
        chart.draw(canvas, new Rectangle(SIZE));
        try (Writer out = Files.newBufferedWriter(file)) {
            canvas.stream(out);
        }
    }
}
