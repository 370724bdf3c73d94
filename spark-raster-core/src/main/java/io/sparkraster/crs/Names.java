package io.sparkraster.crs;

/** Compares the names that formats spell differently. */
final class Names {
    private Names() {}

    /** Only the letters, digits and plus signs (CH1903+ is not CH1903), in lower case, and without ESRI's prefix for datums. */
    static String key(String name) {
        StringBuilder key = new StringBuilder();
        for (int i = name.regionMatches(true, 0, "D_", 0, 2) ? 2 : 0; i < name.length(); i++) {
            char c = Character.toLowerCase(name.charAt(i));
            if ((c >= 'a' && c <= 'z') || (c >= '0' && c <= '9') || c == '+') {
                key.append(c);
            }
        }
        return key.toString();
    }
}
