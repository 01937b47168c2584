module example.com/mynano

go 1.26.0

require github.com/nano/nano v0.0.0

// nano is not published, so point at your clone.
replace github.com/nano/nano => ../../..
