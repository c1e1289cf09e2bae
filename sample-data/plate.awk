# Simulates six days of a plate of 24 wells, read every half hour. Run it as: awk -f plate.awk > plate.csv
# Row A is untreated (24.2 h), row B has a drug that lengthens the period (26 h), row C one that damps the rhythm, and row D is
# like row A, but for D5 and D6, whose cells glow without a rhythm.
function uniform() { state = (16807 * state) % 2147483647; return state / 2147483647 }
function normal() { return sqrt(-2 * log(uniform())) * cos(turn * uniform()) }

BEGIN {
    state = 20240229; turn = 8 * atan2(1, 1)
    printf "time (h)"
    for (well = 0; well < 24; well++) {
        row = int(well / 6)
        printf ",%c%d (counts)", 65 + row, well % 6 + 1
        period[well] = (row == 1 ? 26 : 24.2) + 0.15 * normal()
        lifetime[well] = row == 2 ? 60 : 200
        depth[well] = well < 22 ? 0.35 : 0
        cells[well] = 2000 * exp(0.2 * normal())
        phase[well] = -1.5 + 0.1 * normal()
    }
    print ""
    for (hour = 0; hour <= 144; hour += 0.5) {
        printf "%g", hour
        for (well = 0; well < 24; well++) {
            wave = depth[well] * exp(-hour / lifetime[well]) * cos(phase[well])
            slow[well] = 0.9 * slow[well] + 0.004 * normal()
            printf ",%d", cells[well] * exp(-hour / 100) * (1 + wave + slow[well] + 0.015 * normal())
            phase[well] += turn * 0.5 / period[well] + 0.005 * normal()
        }
        print ""
    }
}
