# Model-written, before the vocabulary was. See ../README.md for the format.
"Set the shelf to rainbow": {shelf: {effect: Rainbow}}
"Give me candle light on the shelf": {shelf: {effect: Candle}}
"Shelf confetti": {shelf: {effect: Confetti}}
"Can you put the fireplace on the shelf, please?": {shelf: {effect: Fireplace}}
"I'd like the aurora effect on my desk": {desk: {effect: Aurora}}
"Start the rainbow effect on the desk": {desk: {effect: Rainbow}}
"Make the desk look like a lava lamp": {desk: {effect: Lava Lamp}}
"Let's have a thunderstorm on the shelf": {shelf: {effect: Thunderstorm}}
"Switch the desk lights over to comet": {desk: {effect: Comet}}
"Show snowfall on the panel": {panel: {effect: Snowfall}}
"Hey, could you play fireworks on the shelf for me?": {shelf: {effect: Fireworks}}
"Change the effect on the desk to breathing": {desk: {effect: Breathing}}
"Put the shelf in disco mode": {shelf: {effect: Disco}}
"Set the shelf to fire": {shelf: {effect: Fireplace}}
"Strobe on the desk": {desk: {effect: Strobe}}
"Turn on police lights on the desk": {desk: {effect: Police}}
"Put Christmas lights on the shelf": {shelf: {effect: Fairy Lights}}
"Set the shelf to colorloop": {shelf: {effect: Color Loop}}
"Desk effect starry night": {desk: {effect: Starry Night}}
"Set the panel effect to sky rockets": {panel: {effect: Skyrockets}}
"Play meteor showers on the desk": {desk: {effect: Meteor Shower}}
"Set the shelf effect to sparkle her": {shelf: {effect: Sparkler}}
"Set the desk effect to collide a scope": {desk: {effect: Kaleidoscope}}
"Set the shelf effect to banana": nothing
"Set the desk palette to spreadsheet": nothing
"Don't put fireworks on the shelf": nothing
"Set the shelf effect to snowfall": nothing
"Set the shelf to evening": {shelf: {preset: evening}}
"Load the reading preset on the desk": {desk: {preset: reading}}
"Start the weekend playlist on the shelf": {shelf: {playlist: weekend}}
"Speed the shelf up": {shelf: {speed: more}}
"Slow the desk down a bit": {desk: {speed: less}}
"The desk is too fast": {desk: {speed: less}}
"Set the desk speed to 80 percent": {desk: {speed: 80}}
"Shelf speed twenty-five": {shelf: {speed: 25}}
"Run the shelf at full speed": {shelf: {speed: 100}}
"Turn up the speed of the effect on the desk": {desk: {speed: more}}
"Reduce the desk speed by 10": {desk: {speed: 40}}
"Set the intensity of the shelf to seventy": {shelf: {intensity: 70}}
"Make the shelf effect more intense": {shelf: {intensity: more}}
"Less intensity on the desk": {desk: {intensity: less}}
"Use ocean colours on the shelf": {shelf: {palette: Ocean}}
"Change the desk palette to autumn": {desk: {palette: Autumn}}
"Give the shelf Christmas colors": {shelf: {palette: Christmas}}
"Rainbow on the shelf at half brightness": {shelf: {effect: Rainbow, brightness: 50}}
"Candle on the desk at 30%": {desk: {effect: Candle, brightness: 30}}
"Confetti with pastel colours on the desk": {desk: {effect: Confetti, palette: Pastel}}
"A slow rainbow on the shelf": {shelf: {effect: Rainbow, speed: less}}
"Put a red comet on the desk": {desk: {effect: Comet, color: [[255, 0, 0]]}}
"Set the shelf and the desk to twinkle": {shelf: {effect: Twinkle}, desk: {effect: Twinkle}}
"Stop the animation on the shelf": {shelf: {effect: "off"}}
"Stop the animation": {in: study, desk: {effect: "off"}}
"Put the desk back to normal": {desk: {effect: "off"}}
"Back to normal": {in: living_room, shelf: {effect: "off"}}
"Turn the shelf's effect off": {shelf: {effect: "off"}}
"No more effects on the desk": {desk: {effect: "off"}}
"Next effect": {in: study, desk: {effect: Traffic}}
"Go back to the previous effect on the shelf": {shelf: {effect: Bouncing Balls}}
"Try a different effect on the shelf": {shelf: {effect: other}}
"Surprise me": {in: living_room, shelf: {effect: other}}
"Pick a random effect for the desk": {desk: {effect: other}}
"Which effect is on the shelf?": {answer: [Pend, Pénd, Sling]}
"What's the desk showing?": {answer: [Pend, Pénd, Sling]}
"What's the speed of the shelf?": {answer: ["50"]}
"Turn the shelf off in twenty minutes": {shelf: {off_after: 1200}}
"Switch off the desk in half an hour": {desk: {off_after: 1800}}
"Set the lights upstairs to rainbow": {desk: {effect: Rainbow}, panel: {effect: Rainbow}}
"Stop the effects downstairs": {shelf: {effect: "off"}}
"Candle light in the study": {desk: {effect: Candle}}
"Play the ocean effect in the living room": {shelf: {effect: Ocean}}
"Disco on all the LED strips": {shelf: {effect: Disco}, desk: {effect: Disco}, panel: {effect: Disco}}
"Show the plasma effect": {in: bedroom, panel: {effect: Plasma}}
"Set the shelf to red": theirs
"Make the desk pink": theirs
"Set the shelf to gold": theirs
"Set the shelf to warm white": theirs
"Turn off the shelf": theirs
"Set the desk to 40 percent": theirs
"Make the shelf brighter": theirs
"Is the shelf on?": theirs
"Turn on the fireplace in the living room": theirs
"Turn on the television in the living room": theirs
"Stop the curtains in the living room": theirs
"Activate sunset": theirs
"Set the fan speed to 80 percent": theirs
"Set the speed in the bedroom to 30 percent": theirs
"Play Thunderstorm in the living room": theirs
"Play ocean waves on the speaker": theirs
"Play the weekend playlist in the living room": theirs
"Next track in the living room": theirs
"Stop": theirs
"Put candles on the shopping list": theirs
"Set the desk lamp to rainbow": theirs
"Turn off the floor lamp in ten minutes": theirs
"When is sunrise?": theirs
"What is the greenhouse effect?": theirs
"Turn on the shelf at sunset": nothing
"Is there a fire in the study?": theirs
