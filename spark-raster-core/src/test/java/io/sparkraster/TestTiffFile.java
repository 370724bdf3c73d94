package io.sparkraster;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Lays out tags and blocks as a classic TIFF. An empty block is left out, as in a sparse file. */
public final class TestTiffFile {
    private final ByteOrder order;
    private final List<Map<Integer, Object>> directories = new ArrayList<>();
    private final List<List<byte[]>> blocks = new ArrayList<>();

    public TestTiffFile(ByteOrder order) {
        this.order = order;
    }

    /** Adds an image. Tag values are a String, short[], int[] or double[]; the table of blocks is filled in. */
    public TestTiffFile add(Map<Integer, Object> tags, List<byte[]> imageBlocks) {
        directories.add(new TreeMap<>(tags));
        blocks.add(imageBlocks);
        return this;
    }

    public byte[] bytes() {
        // The header's size does not depend on where the blocks lie.
        byte[] header = header(header(0).length);
        ByteArrayOutputStream file = new ByteArrayOutputStream();
        file.writeBytes(header);
        blocks.forEach(image -> image.forEach(file::writeBytes));
        return file.toByteArray();
    }

    private byte[] header(int firstBlock) {
        int position = firstBlock;
        int size = 8;
        List<Map<Integer, Object>> complete = new ArrayList<>();
        for (int image = 0; image < directories.size(); image++) {
            Map<Integer, Object> tags = new TreeMap<>(directories.get(image));
            int[] sizes = blocks.get(image).stream().mapToInt(b -> b.length).toArray();
            int[] offsets = new int[sizes.length];
            for (int i = 0; i < sizes.length; position += sizes[i++]) {
                offsets[i] = sizes[i] == 0 ? 0 : position;
            }
            tags.putIfAbsent(tags.containsKey(322) ? 324 : 273, offsets);
            tags.putIfAbsent(tags.containsKey(322) ? 325 : 279, sizes);
            complete.add(tags);
            size += 6
                    + tags.values().stream()
                            .mapToInt(v -> 13 + encode(v).length)
                            .sum();
        }
        ByteBuffer out = ByteBuffer.allocate(size).order(order);
        out.putShort((short) (order.equals(ByteOrder.BIG_ENDIAN) ? 0x4D4D : 0x4949))
                .putShort((short) 42)
                .putInt(8);
        for (int image = 0; image < complete.size(); image++) {
            writeDirectory(out, complete.get(image), image == complete.size() - 1);
        }
        return Arrays.copyOf(out.array(), out.position());
    }

    private void writeDirectory(ByteBuffer out, Map<Integer, Object> tags, boolean last) {
        int free = out.position() + 6 + 12 * tags.size();
        out.putShort((short) tags.size());
        for (Map.Entry<Integer, Object> tag : tags.entrySet()) {
            Object values = tag.getValue();
            byte[] bytes = encode(values);
            int type = values instanceof String ? 2 : values instanceof short[] ? 3 : values instanceof int[] ? 4 : 12;
            int each = type == 12 ? 8 : 1 << (type - 2);
            out.putShort(tag.getKey().shortValue()).putShort((short) type).putInt(bytes.length / each);
            if (bytes.length <= 4) {
                out.put(Arrays.copyOf(bytes, 4));
            } else {
                out.putInt(free).put(free, bytes);
                free += bytes.length + bytes.length % 2;
            }
        }
        out.putInt(last ? 0 : free).position(free);
    }

    private byte[] encode(Object values) {
        if (values instanceof String text) {
            return (text + "\0").getBytes(StandardCharsets.UTF_8);
        }
        ByteBuffer out;
        if (values instanceof short[] shorts) {
            out = ByteBuffer.allocate(2 * shorts.length).order(order);
            out.asShortBuffer().put(shorts);
        } else if (values instanceof int[] ints) {
            out = ByteBuffer.allocate(4 * ints.length).order(order);
            out.asIntBuffer().put(ints);
        } else {
            out = ByteBuffer.allocate(8 * ((double[]) values).length).order(order);
            out.asDoubleBuffer().put((double[]) values);
        }
        return out.array();
    }
}
