package io.sparkraster.catalyst;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Optional;
import org.junit.jupiter.api.Test;

class PlatformTest {
    private static Optional<String> obstacle(String java, String spark, String hadoop) {
        return Platform.obstacle(java, Optional.of(spark), () -> hadoop);
    }

    @Test
    void acceptsWhatTheTestsRunOn() {
        assertThat(Platform.obstacle()).isEmpty();
    }

    @Test
    void acceptsEverySpark4() {
        assertThat(obstacle("21", "4.0.0", "3.4.1")).isEmpty();
        assertThat(obstacle("25", "4.3.0", "3.5.0")).isEmpty();
        assertThat(obstacle("25", "4.10.0-preview1", "3.4.10")).isEmpty();
    }

    @Test
    void namesAJavaThatIsTooOldOrTooNew() {
        assertThat(obstacle("1.8", "3.5.1", "3.3.4").orElseThrow()).contains("this is Java 8.", "JAVA_HOME");
        assertThat(obstacle("11", "4.0.5", "3.4.1").orElseThrow()).contains("this is Java 11.");
        assertThat(obstacle("25", "4.0.5", "3.4.1").orElseThrow()).contains("Spark 4.0.5 does not run on Java 25");
    }

    @Test
    void namesASparkThatIsUnsupportedOrAbsent() {
        assertThat(obstacle("17", "3.5.1", "3.3.4").orElseThrow()).contains("needs Spark 4.x", "Spark 3.5.1");
        assertThat(obstacle("17", "5.0.0", "3.5.0").orElseThrow()).contains("Spark 5.0.0");
        assertThat(Platform.obstacle("17", Optional.empty(), () -> "").orElseThrow())
                .contains("spark-submit");
    }
}
