package io.sparkraster.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.util.List;
import org.junit.jupiter.api.Test;

class QuietStreamTest {
    @Test
    void dropsStackTracesAndLoggerComplaintsAndKeepsTheRest() {
        ByteArrayOutputStream printed = new ByteArrayOutputStream();
        PrintStream quiet = new QuietStream(new PrintStream(printed, true, StandardCharsets.UTF_8));
        Exception failure = new IllegalStateException("outer", new IOException("two\nlines"));
        failure.addSuppressed(new IOException("beside", new IOException("under")));

        quiet.println("before");
        failure.printStackTrace(quiet);
        quiet.println("SLF4J: No SLF4J providers were found.");
        quiet.println(List.of("after"));

        assertThat(printed.toString(StandardCharsets.UTF_8).lines()).containsExactly("before", "[after]");
    }
}
