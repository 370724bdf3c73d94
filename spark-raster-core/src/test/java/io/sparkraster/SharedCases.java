package io.sparkraster;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Files;
import java.nio.file.Path;

/** The public test files, which are kept beside the project and not in it. */
public final class SharedCases {
    private SharedCases() {}

    /** A file under {@code shared/cases}. Skips the calling test where that folder is absent. */
    public static Path path(String name) {
        Path cases = Path.of(System.getProperty("project.root", ".."), "..", "shared", "cases")
                .normalize();
        assumeTrue(Files.isDirectory(cases), "skipped: the public test files are not at " + cases);
        return cases.resolve(name);
    }
}
