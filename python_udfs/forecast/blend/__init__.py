"""The recommended forecast: each series' recent trend, blended with a common pattern of decline.

Arrays of forecasts are series × year × age.
"""
