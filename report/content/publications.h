#pragma once

// As a report cites them.
namespace railrisk::publication {

inline constexpr const char* adjacent_track =
    "Saat and Barkan, Hazards Associated with HSR Operations Adjacent to Conventional Tracks – Enhanced "
    "Literature Review Part II: Best Practices. Federal Railroad Administration, DOT/FRA/ORD-19/28.";
inline constexpr const char* usdot_formula =
    "US Department of Transportation, the accident prediction and severity formulas for highway-rail "
    "crossings (1987).";
inline constexpr const char* crossing_derailment =
    "Chadwick, Dick, Saat and Barkan, Highway-Rail Grade Crossing Safety Challenges for Shared Operations "
    "(2014).";
inline constexpr const char* turnout_exposure =
    "Dindar, Kaewunruen and An, Rail Accident Analysis using Large-Scale Investigations of Train Derailments "
    "on Switches and Crossings.";
inline constexpr const char* local_railways =
    "Marchetta, A Framework for Risk-Based Decision Making for Local Railways Management. PhD thesis, "
    "University of Catania (2023).";
inline constexpr const char* flying_ballast =
    "Deng, Liu, Jing and Bian, Probabilistic risk analysis of flying ballast hazard on high-speed rail "
    "lines. Transportation Research Part C (2018).";

}  // namespace railrisk::publication
