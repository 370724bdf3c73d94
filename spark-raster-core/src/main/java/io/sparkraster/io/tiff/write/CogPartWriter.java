package io.sparkraster.io.tiff.write;

import io.sparkraster.grid.Window;
import io.sparkraster.tile.Cells;
import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;

/**
 * Compresses some of a COG's blocks, and every overview block that they make up, into a part. Blocks may come in any
 * order, but memory stays small only if neighbours come together. For one thread.
 */
public final class CogPartWriter implements Closeable {
    private final CogLayout layout;
    private final int levels;
    private final String name;
    private final OutputStream out;
    private final BlockConverter converter;
    private final BlockReducer reducer;
    private final BlockCompressor compressor;
    private final List<CogPart.Entry> blocks = new ArrayList<>();

    /** Halved blocks that wait for their siblings, by parent. */
    private final Map<BlockKey, Map<BlockKey, Block>> waiting = new HashMap<>();

    private long position;

    /** Each attempt at a part has a name of its own, so that retries and duplicates do not meet. */
    public CogPartWriter(CogLayout layout, PartStore store) throws IOException {
        this.layout = layout;
        this.levels = layout.levels();
        this.name = UUID.randomUUID() + ".part";
        this.out = store.create(name);
        this.converter = new BlockConverter(layout);
        this.reducer = new BlockReducer(layout);
        this.compressor = new BlockCompressor(layout);
    }

    /** Adds the cells of all bands in a window that is one block of the full resolution. */
    public void add(Window window, Cells[] cells) throws IOException {
        BlockKey key = new BlockKey(0, window.colOff() / layout.blockSize(), window.rowOff() / layout.blockSize());
        if (!window.equals(layout.window(key)) || cells.length != layout.bands().size()) {
            throw new IllegalArgumentException("Not a whole block of all bands: " + window);
        }
        write(key, converter.convert(window, cells));
    }

    private void write(BlockKey key, Block block) throws IOException {
        byte[] valid = block.valid();
        byte[] image = compressor.image(block);
        blocks.add(append(key, image, valid == null ? new byte[0] : compressor.mask(valid, block.width())));
        if (key.level() + 1 < levels) {
            addHalf(key, reducer.halve(block));
        }
    }

    void addHalf(BlockKey key, Block half) throws IOException {
        BlockKey parent = key.parent();
        Map<BlockKey, Block> halves = waiting.computeIfAbsent(parent, unused -> new HashMap<>());
        halves.put(key, half);
        if (halves.size() < layout.children(parent)) {
            return;
        }
        waiting.remove(parent);
        Window window = layout.window(parent);
        boolean masked = halves.values().stream().anyMatch(block -> block.valid() != null);
        Block whole = Block.blank(layout, window.width(), window.height(), masked);
        int middle = layout.blockSize() / 2;
        halves.forEach((child, block) -> whole.paste(
                block,
                child.col() % 2 * middle,
                child.row() % 2 * middle,
                layout.type().bytes()));
        write(parent, whole);
    }

    private CogPart.Entry append(BlockKey key, byte[] bytes, byte[] mask) throws IOException {
        CogPart.Entry entry = new CogPart.Entry(key, position, bytes.length, mask.length);
        out.write(bytes);
        out.write(mask);
        position += bytes.length + mask.length;
        return entry;
    }

    /** Ends the part, which can be read once this writer is closed. */
    public CogPart finish() throws IOException {
        List<CogPart.Entry> halves = new ArrayList<>();
        for (Map<BlockKey, Block> siblings : waiting.values()) {
            for (Map.Entry<BlockKey, Block> half : siblings.entrySet()) {
                halves.add(append(half.getKey(), half.getValue().toBytes(), new byte[0]));
            }
        }
        return new CogPart(name, blocks, halves, converter.roundings());
    }

    @Override
    public void close() throws IOException {
        compressor.close();
        out.close();
    }
}
