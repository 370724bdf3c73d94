package io.sparkraster.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.sparkraster.TestSpark;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import picocli.CommandLine.Model.OptionSpec;

class HelpTest {
    private static final String ELEVATION = Path.of(System.getProperty("project.root"), "docs/sample/elevation.tif")
            .toString();
    private static final String MARK = "spark.test.asked";

    @Test
    void everyCommandHasAnExampleAndListsEachFlagOnce() {
        CommandRun.commandLine().getSubcommands().forEach((name, command) -> {
            String help = CommandRun.of(name, "--help").out();

            assertThat(help).contains("\n  spark-raster " + name + " ").doesNotContainIgnoringCase("likewise");
            for (OptionSpec flag : command.getCommandSpec().options()) {
                assertThat(help.lines()
                                .filter(line -> line.matches("  (-\\w,|   ) " + flag.longestName() + "([= ].*)?")))
                        .as(name + " " + flag.longestName())
                        .hasSize(1);
            }
        });
    }

    @Test
    void flagsStandInGroups() {
        assertThat(CommandRun.of("zonal", "--help").out())
                .startsWith("Usage: spark-raster zonal PATH... [OPTIONS]")
                .containsSubsequence(
                        "Options:",
                        "--stats=",
                        "Reading rasters:",
                        "--bands=",
                        "Zones:",
                        "--zones=",
                        "Choosing scenes:",
                        "--datetime=",
                        "Other layers:",
                        "--with=",
                        "Time:",
                        "--by=",
                        "Output:",
                        "--out=",
                        "Running:",
                        "--master=");
    }

    /** Asking for Spark would put the setting into the shared session. */
    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            textBlock =
                    """
            zonal --product sentinel3                                 | --product must be
            zonal --scale much                                        | --scale cannot read
            zonal --tile-size 0                                       | --tile-size must be
            zonal --bands red=0                                       | bands count from 1
            zonal --bbox 1,2,3                                        | --bbox
            zonal --datetime June                                     | --datetime
            zonal --stats average                                     | average
            zonal --where band_1>                                     | Expected a band
            zonal --weights area()                                    | Unknown function
            zonal --bands red=1 --expr rde                            | the bands are: red
            zonal --bands red=1 --with c=none.tif --classes d         | the bands are: red, c
            zonal --bands red=1 --composite median(red) --expr red    | the bands are: median
            composite --expr band_1 --out none.tif                    | outside any aggregate
            calc --out-type int7 --out none.tif                       | int7
            warp --resampling best --out none.tif                     | --resampling must be
            zonal --min-coverage 0.5                                  | needs --pixels exact
            zonal --by month                                          | with --composite
            pixels --seed 3                                           | its size with --sample
            warp --size 9,9 --resolution 5 --out none.tif             | leave out --resolution
            mosaic --like none.tif --resolution 5 --out none.tif      | --like gives the whole grid
            calc --out pom.xml                                        | exists already
            """)
    void aWrongValueIsRefusedBeforeSparkStarts(String words, String cause) {
        CommandRun run = CommandRun.of(
                Stream.concat(Stream.of(words.split(" ")), Stream.of(ELEVATION, "--conf", MARK + "=" + words))
                        .toArray());

        assertThat(run.exit()).isEqualTo(1);
        assertThat(run.err()).contains(cause);
        assertThat(TestSpark.session().conf().get(MARK, "")).isNotEqualTo(words);
    }

    @Test
    void rightValuesReachSpark() {
        assertThat(CommandRun.of("zonal", ELEVATION, "--expr", "`band_1` + Band_1", "--conf", MARK + "=yes")
                        .exit())
                .isZero();
        assertThat(TestSpark.session().conf().get(MARK)).isEqualTo("yes");
        TestSpark.session().conf().unset(MARK);
    }
}
