from datetime import date, timedelta


def daily_readings(years=7):
    """1,000 short tons a day, with three blank days in each February. Thirty years are enough for a worker."""
    days = [date(2011, 1, 1) + timedelta(n) for n in range(years * 365)]
    lines = [
        f"Usine fictive,{day.month}/{day.day}/{day:%y},0.25,{'' if day.month == 2 and day.day <= 3 else '1000'}"
        for day in days
    ]
    return "\r\n".join(["Facility Name,Date,SO2 Mass (short tons),CO2 Mass (short tons)", *lines]).encode()


def monthly(header, *rows, year=2016):
    """The same rows in each month of the year."""
    return "\n".join([header, *(f"{year}-{month:02}-01,{row}" for month in range(1, 13) for row in rows)])


THREE_FUELS = monthly("Mois,Gaz naturel (m³),Diesel (L),Propane (L)", "100000,2000,500")
