package io.sparkraster.time;

import io.sparkraster.Datetimes;
import io.sparkraster.algebra.PixelExpression;
import io.sparkraster.grid.Window;
import io.sparkraster.layer.Band;
import io.sparkraster.layer.Cost;
import io.sparkraster.layer.Inputs;
import io.sparkraster.layer.Layer;
import io.sparkraster.layer.LayerInfo;
import io.sparkraster.layer.LayerReader;
import io.sparkraster.layer.SourceWindow;
import io.sparkraster.layer.Workspace;
import io.sparkraster.tile.CellType;
import io.sparkraster.tile.Cells;
import io.sparkraster.tile.Encoding;
import io.sparkraster.tile.PixelBatch;
import io.sparkraster.tile.canvas.Canvas;
import java.io.Serializable;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A layer for each observation's time. A window is computed for all of them at once, and shared through the task's workspace. */
public final class SeriesLayers implements Serializable {
    private static final long serialVersionUID = 1L;

    private static final Pattern TIMED_NAME = Pattern.compile("\\d{4}-\\d\\d-\\d\\dT\\d{6}(_\\d+)?");
    private static final DateTimeFormatter WITH_TIME =
            DateTimeFormatter.ofPattern("yyyy-MM-dd'T'HHmmss", Locale.ROOT).withZone(ZoneOffset.UTC);
    private static final Encoding ABSENT = Encoding.of(CellType.UINT8).withNodata("0");

    private final TimeQuery query;
    private final List<Observation> observations;
    private final LayerInfo grid;

    private record Key(SeriesLayers series, Window window) {}

    private SeriesLayers(TimeQuery query, List<Observation> observations, LayerInfo grid) {
        this.query = query;
        this.observations = observations;
        this.grid = grid;
    }

    /** In order of time; none if no scene lies on the grid. Each is named for its date, with its time where two share one. */
    public static List<Layer> of(SceneStack stack, TimeQuery query, double overpassSeconds) {
        stack.infos().stream()
                .filter(scene -> scene.datetime() == null)
                .findFirst()
                .ifPresent(scene -> {
                    throw Datetimes.missing(scene.scene(), "a series needs");
                });
        List<Observation> observations = Overpasses.of(stack, query, overpassSeconds).stream()
                .filter(observation -> !observation.area().isEmpty())
                .toList();
        if (observations.isEmpty()) {
            return List.of();
        }
        LayerInfo described = ResultLayers.describe(query, observations, stack.grid());
        LayerInfo grid = described
                .withBands(
                        described.bands().stream().map(SeriesLayers::asValues).toList())
                .withCost(described.cost().reusing(Cost.Reuse.BY_WINDOW));
        SeriesLayers series = new SeriesLayers(query, observations, grid);

        List<Instant> times = observations.stream()
                .map(observation -> Objects.requireNonNull(observation.time()))
                .toList();
        Map<LocalDate, Long> perDay =
                times.stream().collect(Collectors.groupingBy(SeriesLayers::day, Collectors.counting()));
        Map<String, Integer> taken = new HashMap<>();
        List<Layer> layers = new ArrayList<>();
        for (Instant time : times) {
            String name = perDay.getOrDefault(day(time), 0L) > 1
                    ? WITH_TIME.format(time)
                    : day(time).toString();
            int copy = taken.merge(name, 1, Integer::sum);
            layers.add(series.new OneDate(layers.size(), grid.withLabel(copy > 1 ? name + "_" + copy : name, time)));
        }
        return layers;
    }

    /** The day in a name that a series gives to a date which shares its day with another; null for any other name. */
    public static @Nullable String dayOfTimedName(String scene) {
        return TIMED_NAME.matcher(scene).matches() ? scene.substring(0, scene.indexOf('T')) : null;
    }

    private static LocalDate day(Instant time) {
        return LocalDate.ofInstant(time, ZoneOffset.UTC);
    }

    private static Band asValues(Band band) {
        return band.encoding().equals(Encoding.of(CellType.FLOAT64))
                ? band
                : band.blended().withMetadata(band.metadata().reencoded().withClasses(band.mayBeClasses()));
    }

    private SeriesValues compute(Window window, Inputs inputs) {
        History history = new History(inputs.workspace(), History.bandsOf(query, query.outputs().stream()));
        SeriesValues values = new SeriesValues(
                inputs.workspace(),
                window,
                observations.size() * query.outputs().size());
        boolean[] present = new boolean[observations.size()];
        try {
            history.start(window, (int) observations.stream()
                    .filter(observation -> observation.touches(window))
                    .count());
            List<String> bands = query.sampleBands();
            for (int i = 0; i < present.length; i++) {
                present[i] = observations.get(i).touches(window);
                if (present[i]) {
                    history.add(observations.get(i).read(window, inputs, bands));
                }
            }
            StackEvaluator evaluator = new StackEvaluator(query);
            history.forEachStrip(
                    (strip, samples) -> evaluate(evaluator, strip, withAbsent(samples, present, strip), values));
            return values;
        } catch (RuntimeException e) {
            values.close();
            throw e;
        } finally {
            history.end();
        }
    }

    /** A date whose scenes lie elsewhere is missing throughout, but may still get a result. */
    private List<Sample> withAbsent(List<Sample> read, boolean[] present, Window strip) {
        Cells[] nothing = new Cells[query.sampleBands().size()];
        Arrays.fill(nothing, new Canvas(ABSENT, strip).finish());
        Iterator<Sample> next = read.iterator();
        return IntStream.range(0, present.length)
                .mapToObj(i -> present[i]
                        ? next.next()
                        : new Sample(nothing, true, observations.get(i).time()))
                .toList();
    }

    private void evaluate(StackEvaluator evaluator, Window strip, List<Sample> samples, SeriesValues values) {
        double[] missing = PixelAggregator.missing(PixelBatch.CAPACITY);
        for (PixelBatch batch : evaluator.bind(strip, samples, SampleProgram.areas(query, grid, strip))) {
            evaluator.turnTo(batch);
            List<double[]> planes = new ArrayList<>();
            for (PixelExpression output : query.outputs()) {
                for (double[] row : evaluator.result(output)) {
                    planes.add(Objects.requireNonNullElse(row, missing));
                }
            }
            values.append(planes, batch.size());
        }
    }

    private final class OneDate implements Layer {
        private static final long serialVersionUID = 1L;

        private final int number;
        private final LayerInfo info;

        OneDate(int number, LayerInfo info) {
            this.number = number;
            this.info = info;
        }

        @Override
        public LayerInfo info() {
            return info;
        }

        @Override
        public LayerReader open(Inputs given) {
            Workspace workspace = given.workspace();
            Inputs inputs = given.in(workspace);
            return new LayerReader() {
                @Override
                public Cells[] read(Window window) {
                    SeriesValues values =
                            workspace.shared(new Key(SeriesLayers.this, window), () -> compute(window, inputs));
                    return IntStream.range(0, info.bands().size())
                            .mapToObj(band -> values.read(band * observations.size() + number))
                            .toArray(Cells[]::new);
                }

                @Override
                public void needs(Window window, Consumer<SourceWindow> needs) {
                    if (workspace.isFirstToNeed(new Key(SeriesLayers.this, window))) {
                        observations.stream()
                                .filter(observation -> observation.touches(window))
                                .forEach(observation -> observation.needs(window, inputs, needs));
                    }
                }
            };
        }
    }
}
