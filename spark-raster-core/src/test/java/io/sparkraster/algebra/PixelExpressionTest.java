package io.sparkraster.algebra;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.sparkraster.RasterException;
import io.sparkraster.Warnings;
import io.sparkraster.tile.CellType;
import io.sparkraster.tile.Encoding;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PixelExpressionTest {
    @Test
    void theManualHasEveryFunction() throws IOException {
        assertThat(Files.readString(Path.of("../docs/pixel-language.md")))
                .contains(Builtins.all()
                        .map(function -> "`" + function.signature() + "`")
                        .toList());
    }

    private static final List<String> BANDS = List.of("red", "nir", "scl", "2 m");

    @Test
    void namesAreChosenOrDerivedAndNeverClash() {
        String text = "RED, ndvi(nir, red), ndvi(nir, red) * 2, nir - red, `2 m`, ndvi(scl, red), 1 as `Value`";
        assertThat(PixelExpression.parseList(text, BANDS))
                .extracting(PixelExpression::name)
                .containsExactly("red", "ndvi", "value_2", "value_3", "2 m", "ndvi_2", "Value");
    }

    @Test
    void reportsWhatItReads() {
        PixelExpression expression = PixelExpression.parse("ndvi(nir, red * 2) * (scl & 1)", BANDS);
        assertThat(expression.bands()).containsExactlyInAnyOrder("nir", "red", "scl");
        assertThat(expression.indexBands()).containsExactly("nir");
        assertThat(expression.bareBand()).isNull();
        assertThat(expression.usesPixelArea()).isFalse();
        assertThat(PixelExpression.parse("(Red) as r", BANDS).bareBand()).isEqualTo("red");
        assertThat(PixelExpression.parse("pixel_area()", BANDS).usesPixelArea()).isTrue();
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '"',
            textBlock =
                    """
            nir - rde|Unknown band 'rde'; the bands are: red, nir|nir - [here]rde
            (nir - red|Expected ')' but found the end|red[here]
            nir red|Expected an operator|nir [here]red
            nvdi(nir, red)|Unknown function 'nvdi'|[here]nvdi
            1 + ndvi(nir)|write ndvi(nir, red)|+ [here]ndvi
            nir ** 2|pow(x, y)|nir [here]**
            0 < nir < 1|'between'|nir [here]< 1
            nir = null|'is null'|[here]null
            classify(nir, 2, 1)|each larger|[here]classify
            nir * 0,5|decimals take a point|0[here],5
            nir as a, red as A|Two expressions are named|[here]red
            nir * 1e999|too large|[here]1e999
            " "|found the end|[here]
            """)
    void errorsPointAtThePlace(String text, String cause, String place) {
        assertThatThrownBy(() -> PixelExpression.parseList(text, BANDS))
                .isInstanceOf(RasterException.class)
                .hasMessageContainingAll(cause, place);
    }

    @Test
    void warnsOfBandsInTheWrongOrder() {
        List<String> warnings = new ArrayList<>();
        Consumer<String> previous = Warnings.redirect(warnings::add);
        try {
            PixelExpression.parseList("ndvi(nir, red), ndvi(red, nir), nbr(nir, red)", BANDS);
        } finally {
            Warnings.redirect(previous);
        }
        assertThat(warnings).singleElement().asString().contains("ndvi(red, nir)", "wrong order");
    }

    @Test
    void lengthAndNestingAreLimited() {
        Pixels pixels = new Pixels().with("x", 2);
        assertThat(pixels.evaluate("x" + "+x".repeat(9_999))).containsExactly(20_000);
        assertThat(pixels.evaluate("-".repeat(19_999) + "x")).containsExactly(-2);
        assertThat(pixels.evaluate("abs(".repeat(100) + "x" + ")".repeat(100))).containsExactly(2);
        assertThatThrownBy(() -> pixels.evaluate("x" + "+x".repeat(10_000))).hasMessageContaining("limit is 20000");
        assertThatThrownBy(() -> pixels.evaluate("(".repeat(9_000))).hasMessageContaining("more than 100 deep");
        assertThatThrownBy(() -> pixels.evaluate("`" + "a``".repeat(6_000))).isInstanceOf(RasterException.class);
    }

    @Test
    void mutatedExpressionsGiveAValueOrAClearError() {
        String seed = "if(sentinel2_clear(scl) and not red is null, savi(nir, red, .5) * 1e-2, `red` % 0x3) as v,"
                + " classify(nir >> 1 & 3, 1, 2) not between -1 and 2 or scl in (4, nir)";
        String alphabet = "()`,.-+*/&|<>=! 019exb\n\u00e9\u0000";
        Pixels pixels = new Pixels().with("red", 1).with("nir", 3).with("scl", Encoding.of(CellType.UINT8), 4);
        Random random = new Random(7);
        int refused = 0;
        for (int round = 0; round < 5_000; round++) {
            StringBuilder text = new StringBuilder(seed);
            for (int edits = random.nextInt(3); edits >= 0; edits--) {
                int at = random.nextInt(text.length());
                int from = random.nextInt(seed.length() - 8);
                switch (random.nextInt(3)) {
                    case 0 -> text.delete(at, at + 1 + random.nextInt(6));
                    case 1 -> text.insert(at, alphabet.charAt(random.nextInt(alphabet.length())));
                    default -> text.insert(at, seed, from, from + 8);
                }
            }
            try {
                pixels.evaluate(text.toString());
            } catch (RasterException refusal) {
                assertThat(refusal.getMessage()).contains("[here]").hasLineCount(2);
                refused++;
            }
        }
        assertThat(refused).isBetween(1_000, 4_950);
    }
}
