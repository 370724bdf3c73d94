package io.sparkraster.io.tiff.write;

import java.nio.charset.StandardCharsets;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;

/**
 * Everything before the first block: the TIFF signature, GDAL's description of the layout, all directories, and last
 * their tables of blocks. It is a BigTIFF only if the file needs that.
 */
final class CogHeader {
    private static final int FRAME_BYTES = 8;
    private static final long CLASSIC_LIMIT = 0xFFFFFFFFL;

    private final CogLayout layout;
    private final List<List<CogPart.Entry>> levels;
    private final int validMaskLength;

    /**
     * @param levels the blocks of each level, row after row
     * @param validMaskLength the size of the mask of a block that has none of its own; 0 if the file has no mask
     */
    CogHeader(CogLayout layout, List<List<CogPart.Entry>> levels, int validMaskLength) {
        this.layout = layout;
        this.levels = levels;
        this.validMaskLength = validMaskLength;
    }

    byte[] toBytes() {
        long blockBytes = levels.stream()
                .flatMap(List::stream)
                .mapToLong(this::framedLength)
                .sum();
        boolean big = layout.options().alwaysBigTiff() || encode(false, 0).length + blockBytes > CLASSIC_LIMIT;
        // The header's size does not depend on the offsets in it.
        return encode(big, encode(big, 0).length);
    }

    private byte[] encode(boolean big, long firstBlock) {
        Deque<TiffFields> directories = new ArrayDeque<>();
        long position = firstBlock;
        for (int level = levels.size() - 1; level >= 0; level--) {
            List<CogPart.Entry> blocks = levels.get(level);
            long[] offsets = new long[blocks.size()];
            long[] lengths = new long[blocks.size()];
            for (int i = 0; i < offsets.length; i++) {
                offsets[i] = position + FRAME_BYTES / 2;
                lengths[i] = blocks.get(i).length();
                position += framedLength(blocks.get(i));
            }
            if (validMaskLength > 0) {
                long[] maskOffsets = IntStream.range(0, offsets.length)
                        .mapToLong(i -> offsets[i] + lengths[i] + FRAME_BYTES)
                        .toArray();
                long[] maskLengths = blocks.stream().mapToLong(this::maskLength).toArray();
                directories.addFirst(CogTags.mask(layout, level).blocks(big, maskOffsets, maskLengths));
            }
            directories.addFirst(CogTags.image(layout, level).blocks(big, offsets, lengths));
        }
        return TiffFields.encode(List.copyOf(directories), big, description());
    }

    private long maskLength(CogPart.Entry block) {
        return block.maskLength() > 0 ? block.maskLength() : validMaskLength;
    }

    private long framedLength(CogPart.Entry block) {
        return block.length() + FRAME_BYTES + (validMaskLength > 0 ? maskLength(block) + FRAME_BYTES : 0);
    }

    /** The space after NO leaves GDAL room to write YES, should it edit the file. */
    private byte[] description() {
        String text = "LAYOUT=IFDS_BEFORE_DATA\nBLOCK_ORDER=ROW_MAJOR\nBLOCK_LEADER=SIZE_AS_UINT4\n"
                + "BLOCK_TRAILER=LAST_4_BYTES_REPEATED\nKNOWN_INCOMPATIBLE_EDITION=NO\n "
                + (validMaskLength > 0 ? "MASK_INTERLEAVED_WITH_IMAGERY=YES\n" : "");
        return String.format(Locale.ROOT, "GDAL_STRUCTURAL_METADATA_SIZE=%06d bytes\n%s", text.length(), text)
                .getBytes(StandardCharsets.US_ASCII);
    }
}
