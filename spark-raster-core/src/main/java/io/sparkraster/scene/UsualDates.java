package io.sparkraster.scene;

import static io.sparkraster.Spelling.spell;

import io.sparkraster.RasterException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Finds a date in a name without being told its form. */
final class UsualDates {
    private static final int FIRST_YEAR = 1850;
    private static final int LAST_YEAR = 2100;

    /** From the most telling to the least. Forms that could be taken for each other stand together. */
    private static final List<List<DatePattern>> TO_THE_DAY = Stream.of(
                    forms("'A'yyyyDDD.HHmm."),
                    forms("'A'yyyyDDD", "'doy'yyyyDDD"),
                    forms(
                            "yyyy-MM-dd'T'HH:mm:ss",
                            "yyyy-MM-dd HH:mm:ss",
                            "yyyy-MM-dd'T'HH-mm-ss",
                            "yyyy-MM-dd'T'HHmmss",
                            "yyyyMMdd'T'HHmmss",
                            "yyyyMMdd_HHmmss",
                            "yyyyMMdd-'S'HHmmss",
                            "yyyyMMddHHmmss"),
                    forms(
                            "yyyy-MM-dd'T'HH:mm",
                            "yyyy-MM-dd HH:mm",
                            "yyyy-MM-dd'T'HHmm",
                            "yyyyMMdd'T'HHmm",
                            "yyyyMMdd_HHmm",
                            "yyyyMMdd.HHmm",
                            "yyyyMMddHHmm"),
                    forms("yyyy-MM-dd'T'HH", "yyyyMMdd'T'HH", "yyyyMMddHH"),
                    forms("yyyy-MM-dd", "yyyy_MM_dd", "yyyy.MM.dd", "yyyy/MM/dd", "yyyyMMdd", "ddMMyyyy", "MMddyyyy"),
                    forms(
                            "dd-MM-yyyy",
                            "MM-dd-yyyy",
                            "dd_MM_yyyy",
                            "MM_dd_yyyy",
                            "dd.MM.yyyy",
                            "MM.dd.yyyy",
                            "dd/MM/yyyy",
                            "MM/dd/yyyy"),
                    forms("yyyyDDD", "yyyy_DDD", "yyyy-DDD", "yyyy.DDD"))
            .toList();

    private static final List<DatePattern> MONTHS = forms("yyyy-MM", "yyyy_MM", "yyyy.MM", "yyyyMM");
    private static final DatePattern SHORT_DAY = new DatePattern("yyMMdd", true);
    private static final List<DatePattern> YEARS = forms("yyyy");
    private static final List<List<DatePattern>> FOLDERS = List.of(forms("yyyy/MM/dd/"), forms("yyyy/DDD/"));

    /** After digits that are the size of a pixel, and no day. */
    private static final Pattern UNIT = Pattern.compile("(?is)(?:[kc]?m|deg|arc[a-z]*)(?![a-z]).*");

    private static final Pattern NAMED_MONTH = Pattern.compile(
            "(?i)(?<![a-z])(?:jan(?:uary)?|feb(?:ruary)?|mar(?:ch)?|apr(?:il)?|may|june?|july?|aug(?:ust)?|sep(?:t|tember)?|oct(?:ober)?|nov(?:ember)?|dec(?:ember)?)(?![a-z])");

    private UsualDates() {}

    private static List<DatePattern> forms(String... patterns) {
        return Stream.of(patterns)
                .map(pattern -> new DatePattern(pattern, Character.isLetter(pattern.charAt(pattern.length() - 1))))
                .toList();
    }

    /** In a file's name, and then in its folders from the inside out. Null if there is none; refuses an ambiguous one. */
    static @Nullable Instant inPath(String path) {
        String[] parts = path.split("[/\\\\]", -1);
        Instant found = first(TO_THE_DAY, parts[parts.length - 1], path);
        found = found != null ? found : first(FOLDERS, path, path);
        // A folder's year or month is no date if digits further in may be the month or the day.
        boolean digitsFollow = false;
        for (int i = parts.length - 1; i >= 0 && found == null; i--) {
            found = digitsFollow ? first(TO_THE_DAY, parts[i], path) : inText(parts[i], path);
            digitsFollow |= parts[i].matches(".*\\d.*");
        }
        return found;
    }

    /** As above, in one name or description. {@code subject} starts a message. */
    static @Nullable Instant inText(String text, String subject) {
        Instant found = first(TO_THE_DAY, text, subject);
        if (found != null) {
            return found;
        }
        Map<Instant, String> months = find(MONTHS, text);
        if (!months.isEmpty() && find(forms("yyyyMM"), text).size() > 0) {
            months.putAll(SHORT_DAY.find(text));
        }
        Map<Instant, String> periods = months.isEmpty() ? find(YEARS, text) : months;
        // As in 2020.06.1 for a dekad, or 2020_6 for a month.
        if (periods.values().stream().anyMatch(rest -> rest.matches("[-_.]\\d{1,2}(?![\\dA-Za-z]).*"))) {
            throw ambiguous(
                    subject,
                    "its date may go on after "
                            + day(periods.keySet().iterator().next()));
        }
        Matcher month = NAMED_MONTH.matcher(text);
        if (months.isEmpty() && !periods.isEmpty() && month.find()) {
            throw ambiguous(subject, "'%s' may be its month, which is MMM in a pattern".formatted(month.group()));
        }
        return only(periods, subject);
    }

    private static @Nullable Instant first(List<List<DatePattern>> kinds, String text, String subject) {
        return kinds.stream()
                .map(forms -> only(find(forms, text), subject))
                .filter(Objects::nonNull)
                .findFirst()
                .orElse(null);
    }

    private static Map<Instant, String> find(List<DatePattern> forms, String text) {
        Map<Instant, String> found = new TreeMap<>();
        forms.forEach(form -> found.putAll(form.find(text)));
        found.values().removeIf(UNIT.asMatchPredicate());
        found.keySet()
                .removeIf(time -> day(time).getYear() < FIRST_YEAR || day(time).getYear() > LAST_YEAR);
        return found;
    }

    private static @Nullable Instant only(Map<Instant, String> found, String subject) {
        if (found.size() > 1) {
            throw ambiguous(
                    subject,
                    "it may be "
                            + found.keySet().stream()
                                    .limit(2)
                                    .map(time -> day(time).toString())
                                    .collect(Collectors.joining(" or ")));
        }
        return found.keySet().stream().findFirst().orElse(null);
    }

    private static LocalDate day(Instant time) {
        return LocalDate.ofInstant(time, ZoneOffset.UTC);
    }

    private static RasterException ambiguous(String subject, String why) {
        return new RasterException("%s: its date is ambiguous: %s".formatted(subject, why)
                + spell(". Give {dates} a pattern, such as yyyyMMdd or dd-MM-yyyy, whose first match counts"));
    }
}
