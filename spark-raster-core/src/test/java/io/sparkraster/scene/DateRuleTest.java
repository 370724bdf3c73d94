package io.sparkraster.scene;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.LocalDateTime;
import java.time.ZoneOffset;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class DateRuleTest {
    @ParameterizedTest
    @CsvSource(
            quoteCharacter = '"',
            value = {
                "auto, MOD13Q1.A2022033.h18v03.061.2022050123456.tif, 2022-02-02T00:00",
                "auto, MOD13Q1.061__250m_16_days_NDVI_doy2022033_aid0001.tif, 2022-02-02T00:00",
                "auto, chirps-v2.0.2020.05.18.tif, 2020-05-18T00:00",
                "auto, chirps-v2.0.2020.05.tif, 2020-05-01T00:00",
                "auto, 2019/rain_20200518T0630.tif, 2020-05-18T06:30",
                "auto, 3B-HHR.MS.MRG.3IMERG.20200601-S003000-E005959.0030.V07B.tif, 2020-06-01T00:30",
                "auto, t_25-03-2021.tif, 2021-03-25T00:00",
                "auto, data/2020/06/15/B04.tif, 2020-06-15T00:00",
                "auto, data/2020-06-15/B04.tif, 2020-06-15T00:00",
                "auto, cover_2021.tif, 2021-01-01T00:00",
                "auto, ndvi_2020_06_10m.tif, 2020-06-01T00:00",
                "auto, pop_2020_100m.tif, 2020-01-01T00:00",
                "auto, tiles/N51E003.tif,",
                "auto, 2020/rain_06_15.tif,",
                "yyyyMMdd, ndvi_20200101_20200131.tif, 2020-01-01T00:00",
                "yyyyMMdd, 19990101/x_202001181030.tif, 2020-01-18T00:00",
                "ddMMMyy, a_03Feb98.tif, 1998-02-03T00:00",
                "'day'D/yyyy, day45/2021/a.tif, 2021-02-14T00:00",
                "yyyy.MM.dd, a_2020-05-18.tif,"
            })
    void findsTheDate(String rule, String path, LocalDateTime time) {
        assertThat(DateRule.OPTION.read(rule).ofName(path, null))
                .isEqualTo(time == null ? null : time.toInstant(ZoneOffset.UTC));
    }

    @ParameterizedTest
    @CsvSource({
        "ndvi_20200101_20200131.tif, yyyyMMdd",
        "t_03-04-2021.tif, dd-MM-yyyy",
        "t_03042021.tif, ddMMyyyy",
        "t_201006.tif, yyMMdd",
        "ndvi_15Jun2020.tif, ddMMMyyyy",
        "rain_2020_July.tif, yyyy_MMMM",
        "chirps-v2.0.2020.06.1.tif, yyyy.MM.d"
    })
    void anAmbiguousNameNeedsAPattern(String name, String pattern) {
        assertThatThrownBy(() -> DateRule.OPTION.read("auto").ofName(name, null))
                .hasMessageContainingAll(name, "ambiguous", "pattern");
        assertThat(DateRule.OPTION.read(pattern).ofName(name, null)).isNotNull();
    }

    @ParameterizedTest
    @ValueSource(strings = {"YYYY-MM-DD", "yyyy-mm-dd", "yyyy-MM-DD", "MMdd", "%Y%m%d"})
    void aSlipInAPatternIsRefused(String pattern) {
        assertThatThrownBy(() -> DateRule.OPTION.read(pattern)).hasMessageContaining("yyyy for the year");
    }
}
