import java.io.*;
import java.nio.charset.StandardCharsets;
import java.util.*;

/** Reads one text a line, as base64 of UTF-8, and prints what java.util.Properties makes of it: JSON, or null if it refuses. */
public class Oracle {
    public static void main(String[] args) throws IOException {
        BufferedReader input = new BufferedReader(new InputStreamReader(System.in, StandardCharsets.US_ASCII));
        for (String line; (line = input.readLine()) != null; ) {
            System.out.println(read(new String(Base64.getDecoder().decode(line), StandardCharsets.UTF_8)));
        }
    }

    static String read(String text) throws IOException {
        Properties properties = new Properties();
        try {
            properties.load(new StringReader(text));
        } catch (IllegalArgumentException malformed) {
            return "null";
        }
        StringJoiner json = new StringJoiner(",", "{", "}");
        for (String key : properties.stringPropertyNames()) json.add(quote(key) + ":" + quote(properties.getProperty(key)));
        return json.toString();
    }

    static String quote(String text) {
        StringBuilder quoted = new StringBuilder("\"");
        for (char unit : text.toCharArray()) quoted.append("\\u").append(Integer.toHexString(0x10000 | unit).substring(1));
        return quoted.append('"').toString();
    }
}
