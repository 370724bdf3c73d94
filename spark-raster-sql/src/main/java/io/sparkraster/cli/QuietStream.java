package io.sparkraster.cli;

import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Standard error without what libraries print past the log: the complaints of the AWS SDK's private SLF4J, and stack
 * traces, as Scala's thread pools print when Spark stops them. A failure that matters reaches the command otherwise.
 */
final class QuietStream extends PrintStream {
    private static final Pattern TRACE_LINE =
            Pattern.compile("\t+(at |\\.\\.\\. |Suppressed: ).*|\t*Caused by: .*", Pattern.DOTALL);

    QuietStream(PrintStream err) {
        super(err, true, StandardCharsets.UTF_8);
    }

    @Override
    public void println(@Nullable String line) {
        if (line == null || !line.startsWith("SLF4J")) {
            super.println(line);
        }
    }

    /** {@link Throwable#printStackTrace} prints every line through this. */
    @Override
    public void println(@Nullable Object line) {
        if (!(line instanceof Throwable)
                && !TRACE_LINE.matcher(String.valueOf(line)).matches()) {
            super.println(line);
        }
    }
}
