# The verdicts of the built-in formats, for every target.
email:
  valid:
    - a@b
    - first.last+tag@mail.example.com
    - "!#$%&'*+/=?^_`{|}~-@x-y.z"
    - .a..b.@example.com
    - 1@2.3
  invalid:
    - ""
    - a
    - a@
    - "@b"
    - a@b@c
    - a b@example.com
    - a@-b.com
    - a@b-.com
    - a@b..com
    - a@b.com.
    - a@b_c.com
    - é@example.com
    - a@é.com
    - "a@example.com\n"
    - '"a"@example.com'
    - a@aaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaa.com
url:
  valid:
    - http://localhost
    - HTTPS://Example.COM./a/b?c=d&e=%2F#f
    - https://user:pass@example.com:8443
    - http://127.0.0.1:80/
    - http://[::1]:8080/a
    - https://例え.jp/雪?q=雪
    - http://my_host.internal
    - http://example.com?a=b
  invalid:
    - ""
    - example.com
    - //example.com
    - ftp://example.com
    - javascript://example.com/%0aalert(1)
    - httpſ://example.com
    - http:example.com
    - "http://"
    - http:///path
    - http://a@b@example.com
    - "http://example.com:"
    - http://example.com:65536
    - http://example.com:8x
    - http://exa mple.com
    - http://example.com/a b
    - " http://example.com"
    - "http://example.com/\n"
    - http://example.com/%zz
    - http://example.com/%2
    - http://example.com\@other.com
    - http://-a.com
    - http://a..com
    - http://256.1.1.1
    - http://1.2.3
    - http://[::g]
    - http://::1/
uuid:
  valid:
    - 123e4567-e89b-12d3-a456-426614174000
    - 00000000-0000-0000-0000-000000000000
    - FFFFFFFF-FFFF-FFFF-FFFF-FFFFFFFFFFFF
  invalid:
    - ""
    - 123e4567e89b12d3a456426614174000
    - "{123e4567-e89b-12d3-a456-426614174000}"
    - 123e4567-e89b-12d3-a456-42661417400
    - 123e4567-e89b-12d3-a456-4266141740000
    - 123e4567-e89b-12d3-a456-42661417400g
    - "123e4567-e89b-12d3-a456-426614174000\n"
ip:
  valid:
    - 0.0.0.0
    - 255.255.255.255
    - "::"
    - ::1
    - "1::"
    - 2001:DB8::8:800:200c:417a
    - 1:2:3:4:5:6:7:8
    - "1:2:3:4:5:6:7::"
    - ::ffff:1.2.3.4
    - 1:2:3:4:5:6:1.2.3.4
  invalid:
    - ""
    - 1.2.3
    - 1.2.3.4.5
    - 256.0.0.1
    - 01.2.3.4
    - +1.2.3.4
    - 1.2.3.4/8
    - "1.2.3.4\n"
    - ١.2.3.4
    - ":"
    - ":::"
    - 1::2::3
    - 1:2:3:4:5:6:7
    - 1:2:3:4:5:6:7:8:9
    - 1:2:3:4::5:6:7:8
    - "12345::"
    - fe80::1%eth0
    - "[::1]"
    - "1.2.3.4::"
