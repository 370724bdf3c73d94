package io.sparkraster.io.tiff.codec;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import com.github.luben.zstd.Zstd;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Random;
import java.util.zip.DeflaterInputStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class NativeCodecTest {
    @ParameterizedTest
    @CsvSource({"DEFLATE,true", "DEFLATE,false", "ZSTD,true", "ZSTD,false"})
    void decodesWholeDropsASurplusAndRefusesACutBlock(Compression compression, boolean direct) throws IOException {
        byte[] plain = new byte[5000];
        new Random(1).nextBytes(plain);
        byte[] stored = compression == Compression.ZSTD
                ? Zstd.compress(plain)
                : new DeflaterInputStream(new ByteArrayInputStream(plain)).readAllBytes();
        try (NativeCodec codec = (NativeCodec) compression.newCodec()) {
            assertThat(decode(codec, direct, stored, 6000)).isEqualTo(plain);
            assertThat(decode(codec, direct, stored, 3000)).isEqualTo(Arrays.copyOf(plain, 3000));
            assertThatIOException().isThrownBy(() -> decode(codec, direct, Arrays.copyOf(stored, 2000), 6000));
            assertThat(decode(codec, direct, stored, 5000)).isEqualTo(plain);
        }
    }

    private static byte[] decode(NativeCodec codec, boolean direct, byte[] stored, int capacity) throws IOException {
        if (!direct) {
            byte[] out = new byte[7 + capacity];
            return Arrays.copyOfRange(out, 7, 7 + codec.decode(stored, stored.length, out, 7, capacity));
        }
        ByteBuffer out = OffHeap.output(capacity);
        byte[] decoded = new byte[codec.decode(OffHeap.input(stored.length).put(0, stored), out)];
        out.get(0, decoded);
        return decoded;
    }
}
