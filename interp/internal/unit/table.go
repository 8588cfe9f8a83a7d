package unit

import "math"

// A dimension is what a unit measures, in the words of a message.
type dimension string

const (
	length       dimension = "a length"
	area         dimension = "an area"
	volume       dimension = "a volume"
	pressure     dimension = "a pressure"
	force        dimension = "a force"
	lineLoad     dimension = "a force per length"
	unitWeight   dimension = "a weight per volume"
	density      dimension = "a mass per volume"
	angle        dimension = "an angle"
	temperature  dimension = "a temperature"
	speed        dimension = "a speed"
	frequency    dimension = "a frequency"
	transmission dimension = "a thermal transmittance"
	// A gradient is a rise over a run. It converts to an angle, but nothing converts to it, since a
	// declared % need not be a slope.
	gradient dimension = "a ratio"
)

// The exact definitions of the imperial units, in SI.
const (
	inch    = 0.0254
	foot    = 12 * inch
	yard    = 3 * foot
	mile    = 5280 * foot
	pound   = 0.45359237
	gravity = 9.80665
	lbf     = pound * gravity
	btu     = 1055.05585262
)

// A unit measures (x - zero) × size of its dimension's base.
type unit struct {
	dimension dimension
	size      float64
	zero      float64
	// spellings are parted by "|". The first is the one shown.
	spellings string
}

// units has two rows for a spelling that measures two things, as lb/ft³ does.
var units = [...]unit{
	{length, 1, 0, "m|metre|metres|meter|meters"},
	{length, 1e-3, 0, "mm|millimetre|millimetres|millimeter|millimeters"},
	{length, 1e-2, 0, "cm|centimetre|centimetres|centimeter|centimeters"},
	{length, 1e3, 0, "km|kilometre|kilometres|kilometer|kilometers"},
	{length, foot, 0, "ft|'|foot|feet|pi|pied|pieds"},
	{length, inch, 0, `in|"|''|inch|inches|po|pouce|pouces`},
	{length, yard, 0, "yd|yard|yards|vg|verge|verges"},
	{length, mile, 0, "mi|mile|miles"},

	{area, 1, 0, "m²|sq m|square metre|square metres|square meter|square meters|mètre carré|mètres carrés"},
	{area, 1e-6, 0, "mm²|sq mm"},
	{area, 1e-4, 0, "cm²|sq cm"},
	{area, 1e6, 0, "km²|sq km"},
	{area, 1e4, 0, "ha|hectare|hectares"},
	{area, foot * foot, 0, "ft²|sq ft|sf|square foot|square feet|pi²|pi ca|pied carré|pieds carrés"},
	{area, inch * inch, 0, "in²|sq in|square inch|square inches|po²|pouce carré|pouces carrés"},
	{area, yard * yard, 0, "yd²|sq yd|square yard|square yards|vg²"},
	{area, 43560 * foot * foot, 0, "acre|acres"},

	{volume, 1, 0, "m³|cu m|cubic metre|cubic metres|cubic meter|cubic meters|mètre cube|mètres cubes"},
	{volume, 1e-9, 0, "mm³"},
	{volume, 1e-6, 0, "cm³"},
	{volume, 1e-3, 0, "L|litre|litres|liter|liters"},
	{volume, foot * foot * foot, 0, "ft³|cu ft|cf|cubic foot|cubic feet|pi³|pied cube|pieds cubes"},
	{volume, inch * inch * inch, 0, "in³|cu in|cubic inch|cubic inches|po³"},
	{volume, yard * yard * yard, 0, "yd³|cu yd|cubic yard|cubic yards|vg³"},

	{pressure, 1e3, 0, "kPa|kN/m²|kilopascal|kilopascals"},
	{pressure, 1, 0, "Pa|N/m²|pascal|pascals"},
	{pressure, 1e2, 0, "hPa|mbar"},
	{pressure, 1e5, 0, "bar"},
	{pressure, 1e6, 0, "MPa|N/mm²|megapascal|megapascals"},
	{pressure, 1e9, 0, "GPa"},
	{pressure, gravity, 0, "kgf/m²"},
	{pressure, lbf / (foot * foot), 0, "psf|lb/ft²|lbs/ft²|lbf/ft²|lb/sq ft|lbs/sq ft|lb/pi²"},
	{pressure, 1e3 * lbf / (foot * foot), 0, "ksf|kip/ft²|kips/ft²"},
	{pressure, lbf / (inch * inch), 0, "psi|lb/in²|lbs/in²|lbf/in²|lb/po²"},
	{pressure, 1e3 * lbf / (inch * inch), 0, "ksi|kip/in²|kips/in²"},

	{force, 1e3, 0, "kN|kilonewton|kilonewtons"},
	{force, 1, 0, "N|newton|newtons"},
	{force, 1e6, 0, "MN"},
	{force, gravity, 0, "kgf"},
	{force, lbf, 0, "lb|lbs|lbf|pound|pounds|livre|livres"},
	{force, 1e3 * lbf, 0, "kip|kips"},

	{lineLoad, 1e3, 0, "kN/m|N/mm"},
	{lineLoad, 1, 0, "N/m"},
	{lineLoad, lbf / foot, 0, "lb/ft|plf|lbs/ft|lbf/ft|lb/pi"},
	{lineLoad, lbf / inch, 0, "lb/in|lbf/in|lb/po"},
	{lineLoad, 1e3 * lbf / foot, 0, "kip/ft|kips/ft|klf"},

	{unitWeight, 1e3, 0, "kN/m³"},
	{unitWeight, 1, 0, "N/m³"},
	{unitWeight, lbf / (foot * foot * foot), 0, "lb/ft³|pcf|lbs/ft³|lbf/ft³|lb/cu ft|lb/pi³"},

	{density, 1, 0, "kg/m³"},
	{density, 1e3, 0, "t/m³|g/cm³|kg/L"},
	{density, pound / (foot * foot * foot), 0, "lb/ft³|pcf|lbs/ft³|lb/cu ft|lb/pi³"},

	{angle, 1, 0, "°|deg|degree|degrees|degré|degrés"},
	{angle, 180 / math.Pi, 0, "rad|radian|radians"},
	{gradient, 1e-2, 0, "%|percent|per cent|pour cent"},
	{gradient, 1e-3, 0, "mm/m|‰"},
	{gradient, 1.0 / 12, 0, "in/ft|po/pi|x/12|x:12|x in 12"},

	{temperature, 1, 0, "°C|degC|C|Celsius|degree C|degrees C|degrees Celsius|degré Celsius|degrés Celsius"},
	{temperature, 5.0 / 9, 32, "°F|degF|F|Fahrenheit|degree F|degrees F|degrees Fahrenheit|degrés Fahrenheit"},
	{temperature, 1, 273.15, "K|kelvin|kelvins"},

	{speed, 1, 0, "m/s|m/sec"},
	{speed, 1 / 3.6, 0, "km/h|km/hr|kph|kmh"},
	{speed, mile / 3600, 0, "mph|mi/h|mi/hr"},
	{speed, foot, 0, "ft/s|ft/sec|fps|pi/s"},
	{speed, foot / 60, 0, "ft/min|fpm|pi/min"},
	{speed, 1852.0 / 3600, 0, "kt|kts|knot|knots|nœud|nœuds|noeud|noeuds"},

	{frequency, 1, 0, "Hz|hertz|cps"},
	{frequency, 1e3, 0, "kHz"},

	{transmission, 1, 0, "W/(m²·K)|W/(m²·°C)|W/(m²·degC)|W/m²C|W/m²/K|W/(K·m²)"},
	{transmission, btu / 3600 / (foot * foot) * 9 / 5, 0, "Btu/(h·ft²·°F)|Btu/(hr·ft²·°F)|Btu/(h·ft²·F)|Btu/(hr·ft²·F)|Btu/(h·ft²·degF)|Btu/(ft²·h·°F)|Btu/(h·pi²·°F)"},
}
