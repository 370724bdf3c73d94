package io.sparkraster.io.tiff.write;

import io.sparkraster.io.tiff.write.PartReader.Located;
import io.sparkraster.tile.CellBits;
import java.io.IOException;
import java.io.OutputStream;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;

/**
 * Puts the parts of a COG together: makes the smallest overviews, which no part could, then streams the header and
 * every compressed block in the order that the format asks for.
 */
public final class CogAssembler implements Serializable {
    private static final long serialVersionUID = 1L;
    private final CogLayout layout;
    private final List<CogPart> parts;

    /** Between them, the parts hold each block of the full resolution once. */
    public CogAssembler(CogLayout layout, List<CogPart> parts) {
        this.layout = layout;
        this.parts = parts;
    }

    /** See {@link Rounding#check}. */
    public void checkRounding() {
        Rounding.check(layout.name(), roundings().stream());
    }

    public List<Rounding> roundings() {
        return parts.stream().flatMap(part -> part.roundings.stream()).toList();
    }

    /** Whether the file will have a mask band. */
    public boolean hasMask() {
        return parts.stream().flatMap(part -> part.blocks.stream()).anyMatch(entry -> entry.maskLength() > 0);
    }

    /** Writes the whole file, and leaves the stream open. */
    public void write(PartStore store, OutputStream out) throws IOException {
        List<CogPart> all = new ArrayList<>(parts);
        all.add(smallestOverviews(store));
        List<List<Located>> levels = byLevel(all);
        byte[] allValid = new byte[0];
        if (hasMask()) {
            try (BlockCompressor compressor = new BlockCompressor(layout)) {
                allValid = compressor.maskOfAllValid();
            }
        }
        List<List<CogPart.Entry>> entries = levels.stream()
                .map(level -> level.stream().map(Located::entry).toList())
                .toList();
        out.write(new CogHeader(layout, entries, allValid.length).toBytes());
        for (int level = levels.size() - 1; level >= 0; level--) {
            try (PartReader reader = new PartReader(store, levels.get(level))) {
                for (Located block : levels.get(level)) {
                    byte[] bytes = reader.read(block);
                    CogPart.Entry entry = block.entry();
                    frame(out, bytes, 0, entry.length());
                    if (entry.maskLength() > 0) {
                        frame(out, bytes, entry.length(), entry.maskLength());
                    } else if (allValid.length > 0) {
                        frame(out, allValid, 0, allValid.length);
                    }
                }
            }
        }
    }

    private CogPart smallestOverviews(PartStore store) throws IOException {
        List<Located> shares = new ArrayList<>();
        parts.forEach(part -> part.shares.forEach(entry -> shares.add(new Located(part.name, entry))));
        // From the top down, so that no more than a row of blocks waits for siblings.
        shares.sort(Comparator.comparingInt(
                share -> share.entry().key().row() << share.entry().key().level()));
        try (PartReader reader = new PartReader(store, shares);
                CogPartWriter writer = new CogPartWriter(layout, store)) {
            for (Located share : shares) {
                writer.addShare(share.entry().key(), Fragment.fromBytes(layout, reader.read(share)));
            }
            return writer.finish();
        }
    }

    private List<List<Located>> byLevel(List<CogPart> all) {
        Located[][] levels = new Located[layout.levels()][];
        Arrays.setAll(levels, level -> new Located[layout.blocksAcross(level) * layout.blocksDown(level)]);
        for (CogPart part : all) {
            for (CogPart.Entry entry : part.blocks) {
                BlockKey key = entry.key();
                levels[key.level()][key.row() * layout.blocksAcross(key.level()) + key.col()] =
                        new Located(part.name, entry);
            }
        }
        if (Arrays.stream(levels).flatMap(Arrays::stream).anyMatch(Objects::isNull)) {
            throw new IllegalStateException(layout.name() + ": some blocks were never written");
        }
        return Arrays.stream(levels).map(Arrays::asList).toList();
    }

    /** GDAL fetches a block in one request because its size comes before it, and its last four bytes again after. */
    private static void frame(OutputStream out, byte[] bytes, int offset, int length) throws IOException {
        byte[] size = new byte[4];
        CellBits.INTS.set(size, 0, length);
        out.write(size);
        out.write(bytes, offset, length);
        out.write(bytes, offset + length - 4, 4);
    }
}
