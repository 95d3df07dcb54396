package intl

import "time"

// civilDate is a day in some calendar. The era is 0 before the calendar's first year, if it counts backwards there.
type civilDate struct{ era, year, month, day int }

func dateIn(calendar string, moment time.Time) civilDate {
	year, month, day := moment.Date()
	switch {
	case calendar == "buddhist":
		return civilDate{1, year + 543, int(month), day}
	case calendar == "persian":
		return persianDate(time.Date(year, month, day, 0, 0, 0, 0, time.UTC).Unix() / 86400)
	case calendar == "indian":
		return indianDate(year, moment.YearDay())
	case year <= 0 && calendar == "gregory":
		return civilDate{0, 1 - year, int(month), day} // there is no year 0 before year 1
	}
	return civilDate{1, year, int(month), day}
}

// indianDate takes a Gregorian year and a day of it. The Saka year starts on the 81st day.
func indianDate(year, yearDay int) civilDate {
	length := func(year int) int { return time.Date(year, 12, 31, 0, 0, 0, 0, time.UTC).YearDay() }
	day := yearDay - 81
	if day < 0 {
		year--
		day += length(year)
	}
	for month := 1; ; month++ {
		days := 30
		if month <= 6 && (month > 1 || length(year) == 366) {
			days = 31
		}
		if day < days {
			return civilDate{1, year - 78, month, day + 1}
		}
		day -= days
	}
}

// persianDate takes days since 1970. It counts 8 leap years in each 33, as ICU does up to the year 2123.
func persianDate(days int64) civilDate {
	const epoch = -492268 // the first day of the year 1
	floor := func(a, b int64) int64 { return (a - (a%b+b)%b) / b }
	year := 1 + floor(33*(days-epoch)+3, 12053)
	day := int(days - epoch - 365*(year-1) - floor(8*year+21, 33))
	if day < 6*31 {
		return civilDate{1, int(year), 1 + day/31, 1 + day%31}
	}
	return civilDate{1, int(year), 1 + (day-6)/30, 1 + (day-6)%30}
}
