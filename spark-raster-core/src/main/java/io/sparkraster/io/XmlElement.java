package io.sparkraster.io;

import io.sparkraster.RasterException;
import java.io.StringReader;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Pattern;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;

/**
 * An element of a small XML document. Documents with a DOCTYPE are refused, so no entity is ever loaded or expanded.
 * Names match in any letter case, as in GDAL.
 */
public final class XmlElement {
    private static final Pattern CONTROL_CHARACTERS = Pattern.compile("[\\x00-\\x08\\x0B\\x0C\\x0E-\\x1F]");

    private final String name;
    private final Map<String, String> attributes = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    private final List<XmlElement> children = new ArrayList<>();
    private final StringBuilder text = new StringBuilder(0);

    private XmlElement(String name) {
        this.name = name;
    }

    /** The root element. {@code location} is for messages. */
    public static XmlElement parse(String location, String xml) {
        XMLInputFactory factory = XMLInputFactory.newDefaultFactory();
        factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
        factory.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
        factory.setProperty(XMLInputFactory.IS_NAMESPACE_AWARE, false);
        if (xml.contains("<!DOCTYPE")) {
            throw new RasterException(location + ": has a DOCTYPE, which is not allowed in its XML; remove it");
        }
        // GDAL writes control characters as they come, though XML forbids them.
        String clean = CONTROL_CHARACTERS.matcher(xml).replaceAll(" ").strip();
        try {
            return read(location, factory.createXMLStreamReader(new StringReader(clean)));
        } catch (XMLStreamException e) {
            int line = e.getLocation() == null ? 1 : Math.max(1, e.getLocation().getLineNumber());
            throw new RasterException(
                    "%s: has malformed XML at line %d; repair or remove it".formatted(location, line), e);
        }
    }

    private static XmlElement read(String location, XMLStreamReader reader) throws XMLStreamException {
        Deque<XmlElement> open = new ArrayDeque<>();
        int count = 0;
        while (reader.hasNext()) {
            int event = reader.next();
            if (event == XMLStreamConstants.START_ELEMENT) {
                RasterLimits.require(location, open.size() + 1L, RasterLimits.XML_DEPTH, "levels of XML");
                RasterLimits.require(location, ++count, RasterLimits.XML_ELEMENTS, "or more XML elements");
                XmlElement element = new XmlElement(reader.getLocalName());
                for (int i = 0; i < reader.getAttributeCount(); i++) {
                    element.attributes.put(reader.getAttributeLocalName(i), reader.getAttributeValue(i));
                }
                if (!open.isEmpty()) {
                    open.element().children.add(element);
                }
                open.push(element);
            } else if (event == XMLStreamConstants.END_ELEMENT) {
                XmlElement closed = open.pop();
                if (open.isEmpty()) {
                    return closed;
                }
            } else if (!open.isEmpty() && (reader.isCharacters() || event == XMLStreamConstants.CDATA)) {
                open.element().text.append(reader.getText());
            }
        }
        throw new XMLStreamException("no root element");
    }

    public String name() {
        return name;
    }

    public boolean isNamed(String wanted) {
        return name.equalsIgnoreCase(wanted);
    }

    /** The element's own text, without space around it. */
    public String text() {
        return text.toString().strip();
    }

    /** Empty where there is no such attribute. */
    public String attribute(String key) {
        return attributes.getOrDefault(key, "");
    }

    public Map<String, String> attributes() {
        return Collections.unmodifiableMap(attributes);
    }

    public List<XmlElement> children() {
        return Collections.unmodifiableList(children);
    }

    public List<XmlElement> children(String childName) {
        return children.stream().filter(child -> child.isNamed(childName)).toList();
    }

    public Optional<XmlElement> child(String childName) {
        return children.stream().filter(child -> child.isNamed(childName)).findFirst();
    }

    /** The text of the first child of this name, unless that is blank. */
    public Optional<String> childText(String childName) {
        return child(childName).map(XmlElement::text).filter(found -> !found.isEmpty());
    }
}
