package io.sparkraster.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ClassPreloaderTest {
    static final class Explosive {
        static final int VALUE = Integer.parseInt("not to be run");

        private Explosive() {}
    }

    @Test
    void loadsWhatThereIsAndRunsNothing(@TempDir Path folder) throws IOException {
        Path list = Files.writeString(
                folder.resolve("classes"),
                """
                # a comment
                java/lang/Object
                @lambda-proxy java/lang/String run
                no/such/Type id: 1

                io/sparkraster/cli/ClassPreloaderTest$Explosive id: 2
                io/sparkraster/cli/SqlScript id: 3
                java/lang/String id: 4
                """);
        assertThat(ClassPreloader.load(list, false, getClass().getClassLoader()))
                .isEqualTo(2);
        assertThat(ClassPreloader.load(list, true, getClass().getClassLoader())).isEqualTo(4);
        assertThat(ClassPreloader.load(
                        folder.resolve("absent"), true, getClass().getClassLoader()))
                .isZero();
    }
}
